package gridtext

import (
	"cmp"
	"slices"

	"github.com/cdcl/cdcl/encode/textio"
)

// The sizes of grid that are read.
const (
	MinSide = 4
	MaxSide = 36
)

// maxGridLine is the length past which a line cannot be one grid.
const maxGridLine = 16 * MaxSide * MaxSide

// Grid is a square of cells that was found in a file.
type Grid struct {
	Side int
	// Cells holds the values in row order: 0 for a blank, and symbols from 1.
	Cells []int
	// Symbols spells the values, unless they are plain numbers from 1.
	Symbols []string
	// BoxRows and BoxColumns give the shape of the boxes as they are drawn, or 0.
	BoxRows, BoxColumns int
	// Title is the line of words before the grid.
	Title string
	// Line and Column give the place of the first cell.
	Line, Column int
	// OneLine is set if the grid is not written row by row.
	OneLine bool

	marks  []mark
	doubts []*textio.Error
}

// Partition numbers the distinct marks from 0, in order of appearance. It
// returns nil unless there are Side of them, each in Side cells, as in a map of regions.
func (g *Grid) Partition() []int {
	var labels []mark
	sizes, parts := make([]int, g.Side), make([]int, len(g.marks))
	for i, m := range g.marks {
		part := slices.Index(labels, m)
		if part < 0 {
			part, labels = len(labels), append(labels, m)
		}
		if m < 0 || part >= g.Side || sizes[part] == g.Side {
			return nil
		}
		sizes[part]++
		parts[i] = part
	}
	return parts
}

// newGrid gives meaning to the cells of the rows, which must be side² in all.
func (f *Finder) newGrid(side int, rows []row) (*Grid, *textio.Error) {
	first := rows[0]
	g := &Grid{Side: side, Line: first.Number, Column: first.Column(int(first.cells[0].start)), OneLine: len(rows) != side}
	g.marks, g.Cells = make([]mark, 0, side*side), make([]int, 0, side*side)
	narrow := true
	for _, r := range rows {
		for _, c := range r.cells {
			g.marks = append(g.marks, c.mark)
			narrow = narrow && c.end-c.start <= 1
		}
	}
	census := takeCensus(side, g.marks)
	blankLetter := census.blankLetter()
	if blankLetter != garbage {
		delete(census.letters, blankLetter)
		census.blanks = true
	}
	symbols, err := f.alphabetOf(g, census, narrow)
	if err != nil {
		return nil, err
	}
	if g.Symbols = symbols.names(census.lower); f.symbols != nil && g.Symbols != nil {
		g.Symbols = f.options.Symbols
	}
	for _, r := range rows {
		for _, c := range r.cells {
			value := 0
			if !c.mark.isBlank() {
				value = slices.Index(symbols, c.mark.folded()) + 1
			}
			if value == 0 && !c.mark.isBlank() && c.mark != 0 && (blankLetter == garbage || c.mark.folded() != blankLetter) {
				return nil, f.errorAt(r.Line, int(c.start), "%q is neither a blank nor a symbol of this %d×%[2]d grid (%v to %v)",
					r.Text[c.start:c.end], side, symbols[0], symbols[side-1])
			}
			g.Cells = append(g.Cells, value)
		}
	}
	return g, nil
}

func (f *Finder) alphabetOf(g *Grid, census *census, narrow bool) (alphabet, *textio.Error) {
	if f.symbols != nil {
		if len(f.symbols) != g.Side {
			return nil, textio.Errorf(f.name, g.Line, g.Column, "the grid is %d×%[1]d, but %d symbols were given", g.Side, len(f.symbols))
		}
		return f.symbols, nil
	}
	symbols, doubt := census.guess(g.marks, narrow)
	if symbols == nil {
		return nil, textio.Errorf(f.name, g.Line, g.Column, "this %d×%[1]d grid shows %d different letters; list its symbols with --symbols", g.Side, len(census.letters))
	}
	if doubt != "" {
		g.doubts = append(g.doubts, textio.Errorf(f.name, g.Line, g.Column, "%s", doubt))
	}
	return symbols, nil
}

// variety returns how many different symbols other than 0 the rows hold.
func variety(rows []row) int {
	var marks []mark
	for _, r := range rows {
		for _, c := range r.cells {
			if c.mark > 0 {
				marks = append(marks, c.mark)
			}
		}
	}
	slices.SortFunc(marks, cmp.Compare)
	return len(slices.Compact(marks))
}

// SideOf returns the side of a grid of that many cells, or 0 if there is none.
func SideOf(cells int) int {
	for side := MinSide; side <= MaxSide; side++ {
		if side*side == cells {
			return side
		}
	}
	return 0
}
