package gridtext

import (
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

// minStray is the length from which a string of digits and blanks is surely meant as a grid.
const minStray = 20

// fieldGrids returns the grids that each fill one field of the line. Other
// fields are names, ratings and remarks.
func (f *Finder) fieldGrids(line Line) (grids []*Grid, fault *textio.Error) {
	text := line.Text
	for start := 0; start < len(text) && len(grids) < maxPerLine; start++ {
		end := spanEnd(text, start, separators)
		field := text[start:end]
		if isComment(text[start:]) && (SideOf(len(field)) == 0 || strings.Count(field, "#") < 2) {
			break
		}
		if len(field) >= MinSide*MinSide && len(field) <= maxGridLine {
			r := row{line, shifted(splitChars(field, ""), start)}
			if before, _, found := strings.Cut(field, "#"); found && SideOf(len(r.cells)) == 0 {
				r.cells = r.cells[:len([]rune(before))]
			}
			grid, err := f.lineGrid(r)
			if grid != nil {
				grids = append(grids, grid)
			} else if err != nil && len(grids) == 0 {
				return nil, err
			}
		}
		start = end
	}
	return grids, nil
}

// maxPerLine is the most grids that are taken from one line.
const maxPerLine = 1 << 17

func shifted(cells []cell, by int) []cell {
	for i := range cells {
		cells[i].start += int32(by)
		cells[i].end += int32(by)
	}
	return cells
}

// lineGrid reads a row's cells as a whole grid. It returns neither a grid nor a
// fault for what may be a word, a number, a checksum or a drawn line.
func (f *Finder) lineGrid(r row) (*Grid, *textio.Error) {
	side := SideOf(len(r.cells))
	if side == 0 || side < 8 && side%2 == 1 && f.options.Side != side {
		return nil, nil
	}
	blanks, letters := r.count(mark.isBlank), r.count(mark.isLetter)
	if blanks == len(r.cells) && r.count(func(m mark) bool { return m == dot }) < blanks && side != 9 ||
		blanks == len(r.cells) && r.cells[0].mark != dot || blanks == 0 && letters > 2 && side < 9 && variety([]row{r}) > side+1 {
		return nil, nil
	}
	grid, fault := f.newGrid(side, []row{r})
	if fault != nil && side < 8 && f.lineSide != side {
		return nil, nil
	}
	return grid, fault
}

// wholeLineGrid reads a line whose cells have separators, or whose blanks are spaces.
func (f *Finder) wholeLineGrid(line Line) (grid *Grid, fault *textio.Error) {
	text := cutComment(line.Text, false)
	if len(text) > maxGridLine {
		return nil, nil
	}
	for _, start := range slices.Compact([]int{0, strings.LastIndexAny(text, ":=") + 1}) {
		rest := text[start:]
		splits := [][]cell{splitFields(rest), splitWords(rest, separators)}
		if !isProse(rest) {
			splits = append(splits, splitChars(rest, separators), splitChars(rest, separators+"-"))
		}
		if len(rest) == 81 && strings.Trim(rest, " 123456789") == "" {
			splits = append(splits, splitChars(rest, ""))
		}
		for _, cells := range splits {
			if r := (row{line, shifted(cells, start)}); r.isLegible() {
				grid, err := f.lineGrid(r)
				if grid != nil {
					return grid, nil
				}
				if fault == nil {
					fault = err
				}
			}
		}
	}
	return nil, fault
}

// wrappedGrid reads a grid that is written a cell to a line, or several rows
// to a line. It returns the number of lines that the grid or its fault takes.
func (f *Finder) wrappedGrid() (*Grid, int, *textio.Error) {
	for _, l := range []layout{byWords(separators), byChars(separators)} {
		rows, lines, cells := f.wrappedRows(l)
		side := SideOf(cells)
		if side == 0 && len(rows) == cells && cells >= 2*minStray && cells < 25*25 {
			return nil, lines, f.errorAt(rows[cells-1].Line, 0, "this list of one cell a line ends after %d cells, which do not make a square grid", cells)
		}
		if len(rows) < 2 || !slices.Contains([]int{4, 9, 16, 25}, side) {
			continue
		}
		if width := len(rows[0].cells); width == 1 || width > side && (width%side == 0 || width >= 40) {
			if grid, _ := f.newGrid(side, rows); grid != nil {
				return grid, lines, nil
			}
		}
	}
	return nil, 0, nil
}

// wrappedRows gathers lines of one length, and a shorter last one. Up to two
// lines of brackets may part them, as they part the rows of indented JSON.
func (f *Finder) wrappedRows(l layout) (rows []row, lines, cells int) {
	for i, gap := 0, 0; cells <= 25*25 && gap <= 2; i++ {
		r, _, ok := f.splitLine(i, l)
		if !ok || strings.TrimSpace(r.Text) == "" || len(r.cells) == 0 && i == 0 {
			break
		}
		if gap++; len(r.cells) == 0 {
			continue
		}
		if len(rows) > 0 && (len(r.cells) > len(rows[0].cells) || len(rows[len(rows)-1].cells) < len(rows[0].cells)) {
			break
		}
		rows, lines, cells, gap = append(rows, r), i+1, cells+len(r.cells), 0
	}
	return rows, lines, cells
}

// strayCells returns a fault if the line is cells, but not of any grid. It is
// sure of that if the line is too long to be a date, a size or a number.
func (f *Finder) strayCells(line Line) (fault *textio.Error, sure bool) {
	text := cutComment(line.Text, false)
	text = text[:min(len(text), maxGridLine)]
	r := row{line, splitWords(text, separators)}
	if !r.isLegible() {
		longest := slices.MaxFunc(r.cells, func(a, b cell) int { return int((a.end - a.start) - (b.end - b.start)) })
		r.cells = shifted(splitChars(text[longest.start:longest.end], ""), int(longest.start))
		if all := splitChars(text, separators); len(r.cells) < minStray && !twoLetters().MatchString(text) {
			r.cells = all
		}
	}
	n, letters := len(r.cells), r.count(mark.isLetter)
	blanks := r.count(func(m mark) bool { return m == 0 || m.isBlank() })
	if n < 2*MinSide || r.isBare() && r.cells[0].mark != dot || !r.isLegible() || r.isCounting() || letters > 2 && 4*blanks < n || isDate(text) {
		return nil, false
	}
	side := f.lineSide
	for s := MinSide; side == 0; s++ {
		if s == MaxSide || n <= s*s+s*s/8 && slices.Contains(usualSides(), s) && s != 8 {
			side = s
		}
	}
	at := int(r.cells[n-1].end)
	if n > side*side {
		at = int(r.cells[side*side].start)
	}
	fault = f.errorAt(line, at, "this line has %d cells, which is neither a grid (%d×%[2]d has %d) nor a row of one", n, side, side*side)
	if n == side*side {
		fault = f.errorAt(line, 0, "this line of %d cells is neither a valid %d×%[2]d grid nor a row of a whole one", n, side)
	}
	return fault, blanks > 0 && !r.isBare() && (n >= minStray || f.lineSide > 0 || n == f.rowSide) || n >= 4*minStray
}
