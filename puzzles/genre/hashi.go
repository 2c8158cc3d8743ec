package genre

import (
	"errors"
	"slices"
	"strconv"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/internal/gameid"
	"github.com/cdcl/cdcl/puzzles/internal/rule"
)

// In hashi, straight bridges join all the islands and do not cross. Two islands
// share two at most, and an island's number counts its bridges.

func readHashi(pg *page) (*Puzzle, error) {
	g, islands, err := pg.clues(numbersUpTo(8))
	if err != nil {
		return nil, err
	}
	return hashi(g, islands, 2), nil
}

var mostBridges = textio.Pattern(`m(\d+)`)

// hashiFromID takes the most bridges between two islands from an option such as "m2".
func hashiFromID(id gameid.ID) (*Puzzle, error) {
	most := 2
	if m := mostBridges().FindStringSubmatch(id.Options); m != nil {
		if most, _ = strconv.Atoi(m[1]); most < 1 || most > 4 {
			return nil, errors.New("the most bridges between two islands must be from 1 to 4")
		}
	}
	islands, err := gameid.Cells(id.Description, id.Width*id.Height, digitClues(16))
	if err != nil {
		return nil, err
	}
	return hashi(grid{id.Width, id.Height}, islands, most), nil
}

func hashi(g grid, islands []int, most int) *Puzzle {
	isWater := func(cell int) bool { return islands[cell] == blank }
	var pairs, crossings [][2]int
	over := map[int]int{} // a bridge that may pass over each cell
	for cell := range islands {
		for _, d := range []direction{right, down} {
			water := g.ray(cell, d, isWater)
			other := g.step(slices.Max(append(water, cell)), d)
			if isWater(cell) || other == outside {
				continue
			}
			for _, below := range water {
				if crossed, ok := over[below]; ok {
					crossings = append(crossings, [2]int{crossed, len(pairs)})
				}
				over[below] = len(pairs)
			}
			pairs = append(pairs, [2]int{cell, other})
		}
	}
	p, n := withLines(g, g, pairs, unknown{high: most}, g.between)
	for cell, count := range islands {
		if count != blank {
			p.add(rule.Sum(n.around(cell), count), []int{cell}, "the %d at %s", count, g.name(cell))
		}
	}
	var apart []rule.Rule
	for _, c := range crossings {
		apart = append(apart, rule.Two(c[0], c[1], func(x, y int) bool { return x == 0 || y == 0 }))
	}
	p.rules = append(p.rules, rule.Join("bridges do not cross", nil, apart...),
		n.connected(func(cell int) bool { return !isWater(cell) }).Named("all islands are joined"))
	p.draw = func(s *sketch, values []int) {
		s.paper, s.regions = plain, slices.Repeat([]int{outside}, g.size())
		s.numbers(islands, nil)
		for cell := range islands {
			if !isWater(cell) {
				s.cells[cell].shape = ring
			}
		}
		if n.draw(s, values); most != 2 {
			s.note = "at most " + strconv.Itoa(most) + " side by side"
		}
	}
	return p
}
