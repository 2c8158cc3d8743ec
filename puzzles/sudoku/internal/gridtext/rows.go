package gridtext

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

const (
	// maxGap is the most empty or drawn lines that may part two rows of a grid.
	maxGap = 6
	// sampleRows is how many rows vote on the width of a grid.
	sampleRows = 5
	// slack is how far a line may be from the grid's width, and be a faulty row rather than a heading.
	slack = 2
)

// A run is the lines from some point on, read in one layout as far as they are rows.
type run struct {
	layout layout
	side   int
	rows   []row
	labels []mark
	gaps   []int // gaps[i] counts the empty or drawn lines before rows[i]
	ends   []int // ends[i] counts the lines of the window up to and with rows[i]
	closed bool  // a gap, words or the end of the file follow the last row
	more   bool  // it is a gap
}

// A reading is the outcome of a run: a grid, or else a fault.
type reading struct {
	*run
	grid  *Grid
	fault *textio.Error
}

// lines returns how many lines of the window the reading covers.
func (r *run) lines() int { return r.ends[len(r.ends)-1] }

// evidence counts the rows that have the right width.
func (r *run) evidence() (n int) {
	for _, row := range r.rows {
		if len(row.cells) == r.side {
			n++
		}
	}
	return n
}

// splitLine returns line i of the window as a row, which has no cells if it is
// a gap. It returns false for words, and at the end of the file.
func (f *Finder) splitLine(i int, l layout) (r row, label mark, ok bool) {
	line, ok := f.window.peek(i)
	if !ok || len(line.Text) > maxGridLine {
		return row{}, 0, false
	}
	text, offset := cutComment(line.Text, l.hashes), 0
	if l.labelled {
		text, offset, label = cutLabel(text)
	}
	cells, ok := l.split(text)
	for i := range cells {
		cells[i].start += int32(offset)
		cells[i].end += int32(offset)
	}
	r = row{line, cells}
	if !ok || !r.isLegible() || l.labelled && label == garbage {
		return row{Line: line}, 0, !hasSymbol(text)
	}
	return r, label, true
}

// sample is what the first rows of a run tell about the rest.
type sample struct {
	side     int
	blanks   []mark // the blank marks that stand beside clues
	anyClues bool
	lettered bool
}

func (f *Finder) takeSample(start int, l layout) sample {
	var clued, bare []row
	for i := start; len(clued) < sampleRows && i < start+4*MaxSide; i++ {
		r, _, ok := f.splitLine(i, l)
		if !ok || i == start && (len(r.cells) < MinSide-1 || len(r.cells) > MaxSide+slack) {
			break
		}
		if !r.isBare() {
			clued = append(clued, r)
		} else if len(r.cells) > 0 {
			bare = append(bare, r)
		}
	}
	s := sample{blanks: []mark{dot, nothing}, anyClues: len(clued) > 0}
	withLetters := 0
	for _, r := range clued {
		withLetters += min(1, r.count(mark.isLetter))
		for _, c := range r.cells {
			if c.mark.isBlank() && !slices.Contains(s.blanks, c.mark) {
				s.blanks = append(s.blanks, c.mark)
			}
		}
	}
	voters := clued
	for _, r := range bare {
		if len(clued) < sampleRows && s.isEmptyRow(r) {
			voters = append(voters, r)
		}
	}
	s.side = commonestWidth(voters)
	s.lettered = s.side > 9 || 2*withLetters > len(clued)
	return s
}

func commonestWidth(rows []row) (width int) {
	votes := map[int]int{}
	for _, r := range rows {
		if votes[len(r.cells)]++; votes[len(r.cells)] > votes[width] {
			width = len(r.cells)
		}
	}
	return width
}

// isEmptyRow tells a row of blanks from a drawn line, by whether its marks are the grid's blanks.
func (s sample) isEmptyRow(r row) bool {
	if !s.anyClues {
		return r.count(func(m mark) bool { return m == r.cells[0].mark }) == len(r.cells)
	}
	return r.count(func(m mark) bool { return slices.Contains(s.blanks, m) }) == len(r.cells)
}

type lineKind int

const (
	wordsLine lineKind = iota
	gapLine
	rowLine
)

func (s sample) classify(r row, l layout) lineKind {
	off := max(len(r.cells)-s.side, s.side-len(r.cells))
	switch {
	case r.isBare():
		// Only a line of dots is surely a row even if its length is wrong.
		dotted := r.count(func(m mark) bool { return m == dot }) == len(r.cells) && !strings.Contains(r.Text, "=")
		if (dotted || !l.spaced) && len(r.cells) > 0 && s.isEmptyRow(r) && (off == 0 || dotted && off <= 1) {
			return rowLine
		}
		return gapLine
	case off > slack || 2*len(r.cells) <= s.side, !s.lettered && r.count(mark.isLetter) > 1 && twoLetters().MatchString(cutComment(r.Text, l.hashes)):
		return wordsLine
	}
	return rowLine
}

// collect gathers the rows from line start on. It stops at the first gap after a
// grid's worth of rows, or when it has two grids' worth.
func (f *Finder) collect(start int, l layout) *run {
	s := f.takeSample(start, l)
	if s.side < MinSide || s.side > MaxSide {
		return nil
	}
	r := &run{layout: l, side: s.side}
	for i, gap := start, 0; len(r.rows) < 2*s.side; i++ {
		row, label, ok := f.splitLine(i, l)
		kind := wordsLine
		if ok {
			kind = s.classify(row, l)
		}
		if kind == rowLine {
			r.rows, r.labels = append(r.rows, row), append(r.labels, label)
			r.gaps, r.ends = append(r.gaps, gap), append(r.ends, i+1)
			gap = 0
			continue
		}
		if gap++; kind == wordsLine || i == start || gap > maxGap || len(r.rows) >= s.side {
			r.closed, r.more = true, kind == gapLine
			break
		}
	}
	if len(r.rows) == 0 || l.labelled && !ascends(min(len(r.labels), r.side), func(i int) mark { return r.labels[i] }) {
		return nil
	}
	return r
}

func (r *run) truncate(rows int) {
	r.rows, r.gaps, r.ends = r.rows[:rows], r.gaps[:rows], r.ends[:rows]
}

// read tries to find a grid that starts at line start.
func (f *Finder) read(start int, l layout) reading {
	r := f.collect(start, l)
	if r == nil || l.side != 0 && !r.isSpaceBlanked() {
		return reading{}
	}
	doubt := f.delimit(r, start)
	if l.spaced && (len(r.rows) != r.side || !r.isEven()) {
		return reading{}
	}
	if fault := f.checkShape(r); fault != nil {
		return reading{run: r, fault: fault}
	}
	grid, fault := f.newGrid(r.side, r.rows)
	if grid != nil {
		grid.BoxRows, grid.BoxColumns = r.bandRows(), r.stackColumns()
		for _, d := range []*textio.Error{doubt, f.doubtFields(r)} {
			if d != nil {
				grid.doubts = append(grid.doubts, d)
			}
		}
	}
	return reading{run: r, grid: grid, fault: fault}
}

// delimit cuts the run down to the rows of its first grid, whole or not.
func (f *Finder) delimit(r *run, start int) (doubt *textio.Error) {
	if len(r.rows) > r.side && !slices.ContainsFunc(r.rows[r.side:], func(x row) bool { return !x.isBare() }) && len(r.rows) < 2*r.side {
		doubt = f.errorAt(r.rows[r.side].Line, 0, "this empty row is one more than the grid needs, and is left out")
		r.truncate(r.side)
		return doubt
	}
	lastGap := 0
	for i, gap := range r.gaps[:min(len(r.gaps), r.side+1)] {
		if gap > 0 && (lastGap == 0 || gap >= r.gaps[lastGap]) {
			lastGap = i
		}
	}
	switch {
	case len(r.rows) == 2*r.side && lastGap == 0:
		// Grids follow each other with nothing between.
		r.closed = false
		r.truncate(r.side)
	case len(r.rows) > r.side && 2*lastGap > r.side && (lastGap > r.side-2 || len(r.rows) > r.side+1):
		r.truncate(lastGap)
	case len(r.rows) == r.side && r.more && !r.isEven() && lastGap > 0 && f.rowsFollow(r, start):
		r.truncate(lastGap)
	}
	return nil
}

// isEven reports whether the gaps between the rows are the same from either end.
func (r *run) isEven() bool {
	for i := 1; i < r.side; i++ {
		if r.gaps[i] != r.gaps[r.side-i] {
			return false
		}
	}
	return true
}

// rowsFollow reports whether the gap after the run is too small to end a grid:
// another row comes as soon as it does within the run.
func (f *Finder) rowsFollow(r *run, start int) bool {
	s := f.takeSample(start, r.layout)
	for i := range slices.Max(r.gaps) {
		if row, _, ok := f.splitLine(r.lines()+i, r.layout); ok && s.classify(row, r.layout) == rowLine {
			return true
		}
	}
	return false
}

// isSpaceBlanked reports whether the run shows its blanks by spaces alone, in columns that line up.
func (r *run) isSpaceBlanked() bool {
	columns, blanks, full := map[int]int{}, 0, false
	for _, row := range r.rows {
		blanks += row.count(func(m mark) bool { return m == nothing })
		full = full || len(row.Text) >= r.side
		for i, c := range row.cells {
			if c.mark == 0 && r.side <= 9 {
				return false
			}
			if c.end-c.start != 1 || r.side > 9 {
				continue
			}
			at := row.Column(int(c.start))
			if seen, ok := columns[i]; ok && max(seen-at, at-seen) > 1 {
				return false
			}
			columns[i] = at
		}
	}
	return full && blanks >= r.side
}

func (f *Finder) checkShape(r *run) *textio.Error {
	for i, row := range r.rows {
		if len(row.cells) != r.side {
			at := int(row.cells[len(row.cells)-1].end)
			if len(row.cells) > r.side {
				at = int(row.cells[r.side].start)
			}
			return f.errorAt(row.Line, at, "row %d has %d cells, where the others have %d", i+1, len(row.cells), r.side)
		}
	}
	switch n := len(r.rows); {
	case n > r.side:
		return f.errorAt(r.rows[r.side].Line, 0, "too many rows: the grid has %d columns, and this is row %d", r.side, r.side+1)
	case n < r.side:
		cause := fmt.Sprintf("too few rows: the grid has %d columns, but ends after row %d", r.side, n)
		if next, ok := f.window.peek(r.lines()); ok && !r.more && hasSymbol(next.Text) {
			return f.errorAt(next, 0, "%s, since this line is not a row of %d cells", cause, r.side)
		}
		return f.errorAt(r.rows[n-1].Line, 0, "%s", cause)
	}
	return nil
}

// doubtFields returns a warning if an empty field may not be the blank that it was read as.
func (f *Finder) doubtFields(r *run) *textio.Error {
	var doubt *textio.Error
	otherBlanks, firstEmpty := false, true
	for _, row := range r.rows {
		firstEmpty = firstEmpty && row.cells[0].mark == nothing
		for _, c := range row.cells {
			otherBlanks = otherBlanks || c.mark != nothing && (c.mark < 0 || c.mark == 0 && r.side <= 9)
			if c.mark == nothing && doubt == nil {
				doubt = f.errorAt(row.Line, int(c.start), "this empty field is read as a blank, though other blanks are written out")
			}
		}
	}
	switch {
	case r.layout.trimmed && firstEmpty:
		return f.errorAt(r.rows[0].Line, 0, "the first and last columns are empty, and the last is taken for a margin")
	case otherBlanks:
		return doubt
	}
	return nil
}

// bandRows returns the height of the bands that the gaps mark, or 0.
func (r *run) bandRows() int {
	return period(r.side, func(i int) bool { return r.gaps[i] > slices.Min(r.gaps[1:]) })
}

// stackColumns returns the width of the stacks that bars or wider spaces mark in the first row, or 0.
func (r *run) stackColumns() int {
	first := r.rows[0]
	before := func(i int) string {
		return first.Text[min(first.cells[i-1].end, first.cells[i].start):first.cells[i].start]
	}
	if width := period(r.side, func(i int) bool { return strings.Contains(before(i), "|") }); width > 0 {
		return width
	}
	return period(r.side, func(i int) bool { return before(i) != before(1) })
}

// period returns p if just the multiples of p below n are marked, for 1 < p < n, or else 0.
func period(n int, marked func(int) bool) int {
	p := 1
	for p < n && !marked(p) {
		p++
	}
	for i := 1; i < n; i++ {
		if marked(i) != (i%p == 0) {
			return 0
		}
	}
	if p == 1 || p == n || n%p != 0 {
		return 0
	}
	return p
}
