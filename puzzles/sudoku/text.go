package sudoku

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cdcl/cdcl/encode"
)

// Text draws the grid for a terminal, with walls around its boxes or regions.
// Clues stand in square brackets, and the marked cells between asterisks. The
// solution may be nil. A malformed puzzle gives "".
func (p *Puzzle) Text(solution *encode.Answer, marked ...int) string {
	if p.check() != nil {
		return ""
	}
	w := walls{Puzzle: p, values: p.shown(solution), marked: marked}
	for value := 1; value <= p.Side; value++ {
		w.width = max(w.width, utf8.RuneCountInString(p.Symbol(value)))
	}
	for line := 0; line <= p.Side; line++ {
		var hasColumn, hasRow bool
		for i := range p.Side {
			hasColumn, hasRow = hasColumn || p.wallLeft(i, line), hasRow || p.wallAbove(line, i)
		}
		w.columns, w.rows = append(w.columns, hasColumn), append(w.rows, hasRow)
	}
	for row := 0; row <= p.Side; row++ {
		if w.rows[row] {
			w.writeWalls(row)
		}
		if row < p.Side {
			w.writeCells(row)
		}
	}
	return w.out.String()
}

// shown returns the value to draw in each cell: the solution's if it fits the grid, else the clue.
func (p *Puzzle) shown(solution *encode.Answer) []int {
	if solution == nil {
		return p.Clues
	}
	values := slices.Concat(solution.Grid...)
	if len(values) != len(p.Clues) || slices.Min(values) < 0 || slices.Max(values) > p.Side {
		return p.Clues
	}
	return values
}

// regionAt is like regionOf, and gives -1 outside the grid.
func (p *Puzzle) regionAt(row, column int) int {
	if row < 0 || row >= p.Side || column < 0 || column >= p.Side {
		return -1
	}
	return p.regionOf(row*p.Side + column)
}

func (p *Puzzle) wallLeft(row, column int) bool {
	return p.regionAt(row, column-1) != p.regionAt(row, column)
}

func (p *Puzzle) wallAbove(row, column int) bool {
	return p.regionAt(row-1, column) != p.regionAt(row, column)
}

// walls draws a grid, spending a line or a column only where some wall runs.
type walls struct {
	*Puzzle
	values, marked []int
	width          int
	rows, columns  []bool
	out            strings.Builder
}

func (w *walls) writeWalls(row int) {
	joints := []rune(" ╵╷│╴┘┐┤╶└┌├─┴┬┼")
	for column := 0; column <= w.Side; column++ {
		joint := 0
		for bit, wall := range []bool{w.wallLeft(row-1, column), w.wallLeft(row, column), w.wallAbove(row, column-1), w.wallAbove(row, column)} {
			if wall {
				joint |= 1 << bit
			}
		}
		if w.columns[column] {
			w.out.WriteRune(joints[joint])
		}
		if w.wallAbove(row, column) {
			w.out.WriteString(strings.Repeat("─", w.width+2))
		} else if column < w.Side {
			w.out.WriteString(strings.Repeat(" ", w.width+2))
		}
	}
	w.out.WriteByte('\n')
}

func (w *walls) writeCells(row int) {
	for column := range w.Side {
		if w.wallLeft(row, column) {
			w.out.WriteString("│")
		} else if w.columns[column] {
			w.out.WriteByte(' ')
		}
		cell, symbol, frame := row*w.Side+column, "·", "  "
		if w.values[cell] != 0 {
			symbol = w.Symbol(w.values[cell])
		}
		if slices.Contains(w.marked, cell) {
			frame = "**"
		} else if w.Clues[cell] != 0 {
			frame = "[]"
		}
		w.out.WriteString(strings.Repeat(" ", w.width-utf8.RuneCountInString(symbol)) + frame[:1] + symbol + frame[1:])
	}
	w.out.WriteString("│\n")
}
