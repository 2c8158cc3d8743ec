// Package gridtext finds square grids of symbols in text, however people wrote them.
//
// The finder looks at the first line not yet accounted for, and asks in turn
// whether it holds a whole grid, starts a grid of rows in any known layout, or
// starts a grid with a fault. A line that does none of these is a title or a
// remark. Nothing depends on a file's name.
package gridtext

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

// MaxIdleLines is the most lines in a row that may be no part of a grid.
const MaxIdleLines = 10_000

// Options settle what a file may leave open.
type Options struct {
	// Side, if not 0, is the size to expect.
	Side int
	// Symbols, if not nil, is a result of [ParseSymbols].
	Symbols []string
	// Warn is told of each guess, and of each line of cells that was left out.
	Warn func(*textio.Error)
}

// Finder yields the grids of a file in order, looking only a few lines ahead.
type Finder struct {
	name    string
	options Options
	symbols alphabet
	layouts []layout
	window  window

	tables   []Table // that are still to be read
	found    []*Grid
	title    string
	idle     int // the steps since the last grid
	lineSide int // the side of the last grid, if that was on one line
	rowSide  int // the side of the last grid, if that was in rows
}

// NewFinder returns a finder for the lines of a source.
func NewFinder(source *Source, options Options) *Finder {
	f := &Finder{name: source.name, options: options, layouts: layouts(), window: window{source: source}}
	for _, s := range options.Symbols {
		f.symbols = append(f.symbols, markOfWord(s).folded())
	}
	return f
}

// Next returns the next grid, or io.EOF. After a faulty grid, for which it
// returns a *textio.Error, it can go on with the one that follows.
func (f *Finder) Next() (*Grid, error) {
	if len(f.tables) > 0 {
		grid, fault := f.TableGrid(f.tables[0])
		if f.tables = f.tables[1:]; fault != nil {
			return nil, fault
		}
		f.found = []*Grid{grid}
	}
	for len(f.found) == 0 {
		line, ok := f.window.peek(0)
		if !ok {
			return nil, io.EOF
		}
		if f.idle > MaxIdleLines {
			return nil, io.EOF
		}
		if f.idle++; f.idle > MaxIdleLines {
			return nil, f.errorAt(line, 0, "no grid in the last %d lines, which is the limit; the rest of the file is not read", MaxIdleLines)
		}
		lines, fault := f.step(line)
		f.window.drop(lines)
		if fault != nil {
			f.title = ""
			return nil, fault
		}
	}
	grid := f.found[0]
	f.found, f.idle = f.found[1:], 0
	grid.Title, f.title = f.title, ""
	f.lineSide, f.rowSide = 0, grid.Side
	if grid.OneLine {
		f.lineSide, f.rowSide = grid.Side, 0
	}
	for _, doubt := range grid.doubts {
		f.options.Warn(doubt)
	}
	return grid, nil
}

// Pending reports whether the line of the last grid holds another.
func (f *Finder) Pending() bool {
	return len(f.found) > 0 || f.window.pending.live && f.window.pending.found
}

// step accounts for the first line of the window, and returns how many lines that took.
func (f *Finder) step(line Line) (lines int, fault *textio.Error) {
	if line.Text == "" {
		return 1, nil
	}
	if lines, fault := f.structuredStep(line); lines > 0 {
		return lines, fault
	}
	grids, fault := f.fieldGrids(line)
	if fault != nil || len(grids) > 0 && (grids[0].Side > 6 || grids[0].Side == f.lineSide || grids[0].Side == f.options.Side) {
		f.found = grids
		return 1, fault
	}
	best := f.bestReading(0)
	if heading := f.headingLines(best); heading > 0 {
		return heading, nil
	}
	if len(grids) == 0 && best.grid == nil {
		var grid *Grid
		if grid, fault = f.wholeLineGrid(line); grid != nil {
			grids = []*Grid{grid}
		}
	}
	switch {
	case len(grids) > 0 && !f.outweighs(best, grids[0]):
		f.found = grids
		return 1, nil
	case best.grid != nil:
		f.found = []*Grid{best.grid}
		return best.lines(), nil
	}
	if grid, lines, fault := f.wrappedGrid(); grid != nil {
		f.found = []*Grid{grid}
		return lines, nil
	} else if fault != nil {
		return lines, fault
	}
	if best.isBrokenGrid() {
		return best.lines(), best.fault
	}
	return 1, cmp.Or(fault, f.remark(line))
}

// structuredStep is like step for the formats that need no guessing. It takes no line of any other.
func (f *Finder) structuredStep(line Line) (lines int, fault *textio.Error) {
	grid, fault := f.linkGrid(line)
	if grid != nil || fault != nil {
		lines = 1
	} else if table, length := f.markdownTable(line); table.IsGridLike() {
		grid, fault = f.TableGrid(table)
		if lines = length; grid != nil && grid.Side == len(table) && table.rows()[0].isBare() {
			f.options.Warn(f.errorAt(line, 0, "the table's empty heading is taken for its first row, as it has no other to spare"))
		}
	}
	if grid != nil {
		f.found = []*Grid{grid}
	}
	return lines, fault
}

// bestReading returns the first reading from line start that gives a grid, a
// usual size before any other, or else the fault with the most rows behind it.
func (f *Finder) bestReading(start int) (best reading) {
	if line, ok := f.window.peek(start); !ok || len(line.Text) < MinSide-1 && !hasSymbol(line.Text) || twoWords().MatchString(cutComment(line.Text, false)) {
		return best
	}
	for _, l := range f.layouts {
		r := f.read(start, l)
		switch {
		case r.run == nil:
		case r.grid != nil && (r.side == f.options.Side || slices.Contains(usualSides(), r.side)):
			return r
		case best.grid != nil:
		case r.grid != nil, l.side == 0 && !l.hashes && (best.run == nil || r.evidence() > best.evidence()):
			best = r
		}
	}
	return best
}

// isBrokenGrid reports whether enough rows agree for the fault to be that of a grid.
func (r reading) isBrokenGrid() bool {
	if r.run == nil || r.evidence() < 3 {
		return false
	}
	cellLike := 0
	for _, row := range r.rows {
		if !row.isBare() && (row.count(mark.isLetter) < 2 || row.count(mark.isBlank) > 1) {
			cellLike++
		}
	}
	return cellLike >= 3
}

// outweighs reports whether lines of 16 or 36 cells are the rows of a large
// grid rather than small grids: those have few symbols, and repeat them.
func (f *Finder) outweighs(large reading, small *Grid) bool {
	switch {
	case large.run == nil:
		return false
	case large.side == f.options.Side || variety(large.rows) > small.Side+2:
		return large.grid != nil || large.isBrokenGrid()
	}
	return large.grid != nil && !repeats(large.grid.marks, large.side, func(m mark) bool { return m > 0 })
}

// headingLines returns how many lines at the top look like rows, but stand
// above a whole grid: column headings, a date, or empty rows of a spreadsheet.
func (f *Finder) headingLines(first reading) int {
	if first.run == nil {
		return 0
	}
	top := first.rows[0]
	counting := top.isCounting()
	if !counting && (first.grid != nil || len(top.cells) == first.side && !top.isBare() && !isDate(top.Text)) {
		return 0
	}
	for _, next := range first.ends[1:min(len(first.ends), 4)] {
		below := f.bestReading(next - 1)
		if below.grid != nil && below.closed && (below.side >= first.side-1 || first.grid == nil) {
			if !counting && !isDate(top.Text) && (!top.isBare() || below.rows[below.side-1].isBare()) {
				f.options.Warn(f.errorAt(top.Line, 0, "this line looks like a row, but the grid below is whole without it, so it is left out"))
			}
			return next - 1
		}
		if !top.isBare() || !first.rows[slices.Index(first.ends, next)].isBare() {
			break
		}
	}
	return 0
}

// remark deals with a line that is no part of a grid.
func (f *Finder) remark(line Line) *textio.Error {
	fault, sure := f.strayCells(line)
	if fault != nil && !sure && line.Number == 1 {
		_, more := f.window.peek(1)
		sure = !more // there is nothing else that it could be a remark on
	}
	switch {
	case sure:
		return fault
	case fault != nil:
		fault.Cause += ", so it is left out"
		f.options.Warn(fault)
	case len(line.Text) <= maxTitle && !isComment(line.Text) && titleLike().MatchString(line.Text):
		f.title = strings.Trim(line.Text, " \t,;:\"=-*")
	}
	return nil
}

const maxTitle = 100

var (
	date      = textio.Pattern(`^\W*((19|20)\d\d[-./]?\d\d?[-./]?\d\d?|\d\d?[-./]\d\d?[-./](19|20)?\d\d)([ T]+\d\d?:\d\d\S*)?\W*$`)
	twoWords  = textio.Pattern(`\p{Lu}\p{Ll}{4,}|\p{Ll}{3,} \p{Ll}{2,} \p{Ll}{7,}`)
	titleLike = textio.Pattern(`^[^{}<>=(]*\pL\pL[^{}<>=]*$`)
)

func isDate(text string) bool { return date().MatchString(text) }

func (f *Finder) errorAt(line Line, offset int, format string, args ...any) *textio.Error {
	err := textio.Errorf(f.name, line.Number, line.Column(offset), format, args...)
	if line.indent == 0 && !line.virtual {
		err.Source = line.Text
	}
	return err
}

// IsTitle reports whether a line has words that cannot be cells.
func IsTitle(text string) bool { return twoWords().MatchString(text) }
