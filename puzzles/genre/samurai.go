package genre

import (
	"slices"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/internal/rule"
)

// A samurai is five sudokus. The middle one shares a corner box with each of the others.

const samuraiSide = 21

var (
	samuraiCell = textio.Pattern(`[^\s|│,;+"\[\]]`)
	samuraiRule = textio.Pattern(`^[-+=|\s]*--[-+=|\s]*$`)
)

// readSamurai reads 21 rows, or all on one line. Where a row crosses a gap between the grids, it has blanks or nothing.
func readSamurai(pg *page) (*Puzzle, error) {
	g, houses, boxes := samuraiHouses()
	var rows [][]token
	for _, line := range pg.lines {
		if len(pg.lines) <= samuraiSide || !samuraiRule().MatchString(line.text) {
			rows = append(rows, line.find(samuraiCell()))
		}
	}
	if len(rows) == 1 && len(rows[0]) == g.size() {
		rows = slices.Collect(slices.Chunk(rows[0], samuraiSide))
	}
	if len(rows) != samuraiSide {
		return nil, pg.errorAt(pg.lines[0], "a samurai has %d rows, not %d", samuraiSide, len(rows))
	}
	givens := slices.Repeat([]int{blank}, g.size())
	for r, l := range g.lines()[:samuraiSide] {
		cells := l.cells
		if len(rows[r]) != samuraiSide {
			cells = slices.DeleteFunc(cells, func(cell int) bool { return boxes[cell] == outside })
		}
		if len(rows[r]) != len(cells) {
			return nil, pg.errorAt(pg.lines[min(r, len(pg.lines)-1)], "row %d has %d cells, not %d", r+1, len(rows[r]), len(cells))
		}
		values, err := pg.values(rows[r], alphabet{low: 1, high: 9, signs: map[string]int{"*xX#": blank}, help: "a digit"})
		if err != nil {
			return nil, err
		}
		for i, cell := range cells {
			if givens[cell] = values[i]; values[i] != blank && boxes[cell] == outside {
				return nil, pg.errorAt(rows[r][i], "this digit is in none of the five grids")
			}
		}
	}
	p := withCells(g, unknown{low: 1, high: 9}, func(cell int) bool { return boxes[cell] != outside })
	p.addGivens(givens)
	for _, h := range houses {
		p.add(rule.Distinct(h.cells), nil, "%s", h.name)
	}
	p.draw = func(s *sketch, values []int) {
		s.regions = boxes
		s.numbers(givens, values)
		for cell, box := range boxes {
			if box == outside {
				s.cells[cell].shape = hole
			}
		}
	}
	return p, nil
}

// samuraiHouses also returns the box of each cell, or outside.
func samuraiHouses() (g grid, houses []line, boxes []int) {
	g = grid{samuraiSide, samuraiSide}
	boxes = slices.Repeat([]int{outside}, g.size())
	for _, corner := range []int{g.at(0, 0), g.at(0, 12), g.at(6, 6), g.at(12, 0), g.at(12, 12)} {
		for i := range 9 {
			var row, column, box []int
			for j := range 9 {
				row, column, box = append(row, corner+g.at(i, j)), append(column, corner+g.at(j, i)), append(box, corner+g.at(i/3*3+j/3, i%3*3+j%3))
			}
			houses = append(houses, line{"row " + g.between(row[0], row[8]), row}, line{"column " + g.between(column[0], column[8]), column})
			if boxes[box[0]] == outside {
				houses = append(houses, line{"box at " + g.name(box[0]), box})
			}
			for _, cell := range box {
				boxes[cell] = box[0]
			}
		}
	}
	return g, houses, boxes
}
