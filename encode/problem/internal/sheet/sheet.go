// Package sheet reads the one table in a file that a spreadsheet saved, and
// spells its cells as a problem file would.
package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cdcl/cdcl/encode/textio"
)

// maxCells is the most cells in a table, with the empty ones.
const maxCells = 3_000_000

// Sheet is a table without its title, and without empty rows and columns. All rows are as long.
type Sheet struct {
	// Header is nil if the first row is data, like the others.
	Header []Cell
	Rows   [][]Cell

	name string
	warn func(*textio.Error)
}

// Cell is a value and its place. Its Text is empty if it is missing.
type Cell struct {
	Text         string
	Line, Column int
	typed        bool // it was no text in its workbook, so there is no doubt how to read it
}

// Errorf returns an error at a cell.
func (s *Sheet) Errorf(c Cell, format string, args ...any) *textio.Error {
	return textio.Errorf(s.name, c.Line, c.Column, format, args...)
}

// Place says where a cell is.
func (s *Sheet) Place(c Cell) string { return fmt.Sprintf("%s:%d:%d", s.name, c.Line, c.Column) }

func clean(text string) string {
	return norm.NFC.String(strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200B' }))
}

func filled(row []Cell) (count int) {
	for _, c := range row {
		if c.Text != "" {
			count++
		}
	}
	return count
}

// fill finds the table among the rows of a file. Numbers are read with a decimal
// comma if nothing in the file says, and commaLikely is set.
func (s *Sheet) fill(rows [][]Cell, commaLikely bool) error {
	rows = slices.DeleteFunc(rows, func(row []Cell) bool { return filled(row) == 0 || strings.HasPrefix(row[0].Text, "```") })
	if len(rows) == 0 {
		return s.Errorf(Cell{Line: 1, Column: 1}, "the file has no rows")
	}
	rows, err := s.square(dropTitle(rows))
	if err != nil {
		return err
	}
	if err := s.respell(rows, commaLikely); err != nil {
		return err
	}
	if s.isHeader(rows[0]) {
		s.Header, rows = rows[0], rows[1:]
	}
	if s.Header != nil && len(rows) > 1 && isUnits(rows[0], rows[1]) {
		rows = rows[1:]
	}
	s.Rows = rows
	for i, row := range rows {
		if i > 0 && s.Header != nil && slices.EqualFunc(row, s.Header, func(a, b Cell) bool { return a.Text == b.Text }) {
			return s.Errorf(row[0], "the headings come again here: a file holds one table")
		}
		if len(row) > 1 && (totalWord().MatchString(row[0].Text) || i == len(rows)-1 && isNote(row, rows)) {
			s.warn(s.Errorf(row[0], "%.40q is read as a row of data: if it is a total or a note, remove it", row[0].Text))
		}
	}
	if last := len(s.Header) - 1; last > 0 && totalWord().MatchString(s.Header[last].Text) && len(s.Header) > 3 {
		s.warn(s.Errorf(s.Header[last], "%q is read as a column of data: if it adds up the others, remove it", s.Header[last].Text))
	}
	return nil
}

// isHeader tells headings from a first row of data. Numbers and dates head a
// matrix if its corner is empty, or if it has a name there and they rise.
func (s *Sheet) isHeader(row []Cell) bool {
	isWord := func(c Cell) bool { return c.Text != "" && !isValue(c.Text) }
	corner, rest := row[0], row[1:]
	switch {
	case corner.Text == "" || usualHeading().MatchString(corner.Text) || slices.ContainsFunc(rest, isWord):
		return true
	case !isWord(corner):
		return false
	case len(rest) == 0:
		if !strings.Contains(strings.ToLower(s.name), strings.ToLower(corner.Text)) {
			s.warn(s.Errorf(corner, `%.40q is read as a heading: if it is the first value, put a line "name" above it`, corner.Text))
		}
		return true
	}
	for i := 1; i < len(rest); i++ {
		if a, b := rest[i-1].Text, rest[i].Text; cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) >= 0 {
			return false
		}
	}
	return len(rest) > 1 || pointForm().MatchString(rest[0].Text)
}

var usualHeading = textio.Pattern(`(?i)^(names?|id|key|label|code|dates?|days?|items?|values?)$`)

var totalWord = textio.Pattern(`(?i)^(grand |sub)?(totals?|sum|summe|gesamt):?$`)

// isUnits reports whether the row under the headings has no name and no value, but words above the next row's values.
func isUnits(row, next []Cell) bool {
	above := false
	for i, c := range row {
		if isValue(c.Text) {
			return false
		}
		above = above || c.Text != "" && isValue(next[i].Text)
	}
	return above && row[0].Text == ""
}

// isNote reports whether only a row's first cell is filled, and with a sentence or in a table with no other gap.
func isNote(row []Cell, rows [][]Cell) bool {
	gaps := slices.ContainsFunc(rows[:len(rows)-1], func(other []Cell) bool { return filled(other) < len(other) })
	return filled(row) == 1 && row[0].Text != "" && (strings.Count(row[0].Text, " ") > 2 || !gaps && len(row) > 2)
}

// dropTitle drops the first rows while they are far narrower than the table.
func dropTitle(rows [][]Cell) [][]Cell {
	width, left := 0, maxCells
	for _, row := range rows {
		width, left = max(width, filled(row)), min(left, slices.IndexFunc(row, func(c Cell) bool { return c.Text != "" }))
	}
	for len(rows) > 1 {
		// The headings of a matrix may leave its corner empty.
		count, atLeft := filled(rows[0]), len(rows[0]) > left && rows[0][left].Text != ""
		if count > max(1, (width-1)/2) || count == width || !atLeft && count == width-1 {
			break
		}
		rows = rows[1:]
	}
	return rows
}

// square makes the rows as long, and drops the columns that are empty.
func (s *Sheet) square(rows [][]Cell) ([][]Cell, error) {
	var used []int
	for _, row := range rows {
		for i, c := range row {
			if at, found := slices.BinarySearch(used, i); c.Text != "" && !found {
				used = slices.Insert(used, at, i)
			}
		}
	}
	if len(used)*len(rows) > maxCells {
		return nil, s.Errorf(rows[0][0], "the table has more than the limit of %d cells", maxCells)
	}
	squared := make([][]Cell, len(rows))
	for r, row := range rows {
		for _, i := range used {
			c := row[min(i, len(row)-1)]
			if i >= len(row) {
				c.Text = ""
			}
			squared[r] = append(squared[r], c)
		}
	}
	return squared, nil
}
