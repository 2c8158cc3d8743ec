package genre

import (
	"errors"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/internal/gameid"
	"github.com/cdcl/cdcl/puzzles/internal/rule"
)

// In slitherlink, one loop runs along the sides of the cells. A number counts the sides of its cell that are on it.

func readSlitherlink(pg *page) (*Puzzle, error) {
	g, clues, err := pg.clues(alphabet{high: 4, help: "a number up to 4"})
	if err != nil {
		return nil, err
	}
	return slitherlink(g, clues), nil
}

var otherTiling = textio.Pattern(`^t0*[1-9]`)

func slitherlinkFromID(id gameid.ID) (*Puzzle, error) {
	if otherTiling().MatchString(id.Options) {
		return nil, errors.New(`only the grid of squares, "t0", can be read`)
	}
	clues, err := gameid.Cells(id.Description, id.Width*id.Height, digitClues(4))
	if err != nil {
		return nil, err
	}
	return slitherlink(grid{id.Width, id.Height}, clues), nil
}

func slitherlink(g grid, clues []int) *Puzzle {
	corners := grid{g.width + 1, g.height + 1}
	p, n := withLines(g, corners, corners.pairs(), unknown{high: 1, isFlag: true}, func(from, to int) string {
		switch row, column := from/corners.width, from%corners.width; {
		case row == g.height:
			return "below " + g.name(g.at(row-1, column))
		case column == g.width:
			return "right of " + g.name(g.at(row, column-1))
		case to == from+1:
			return "above " + g.name(g.at(row, column))
		default:
			return "left of " + g.name(g.at(row, column))
		}
	})
	sides := func(cell int) []int {
		first := corners.at(cell/g.width, cell%g.width)
		last := first + corners.width + 1
		return []int{top: n.at[first][rightSide], bottom: n.at[last][leftSide], leftSide: n.at[first][bottom], rightSide: n.at[last][top]}
	}
	for cell, clue := range clues {
		if clue != blank {
			p.add(rule.Count(sides(cell), clue, clue), []int{cell}, "the %d at %s", clue, g.name(cell))
		}
	}
	p.addLoop(n)
	// The loop is drawn as the wall around the cells inside it.
	p.draw = func(s *sketch, values []int) {
		s.paper = dotted
		s.numbers(clues, nil)
		for cell := range clues {
			inside := s.regionAt(cell/g.width, cell%g.width-1) != outside
			if s.regions[cell] = outside; values != nil && inside != (values[sides(cell)[leftSide]] == 1) {
				s.regions[cell] = 0
			}
		}
	}
	return p
}
