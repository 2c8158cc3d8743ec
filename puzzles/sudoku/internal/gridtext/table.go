package gridtext

import (
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

// Table is cells that a structured format has told apart, so that nothing is left to guess but the symbols.
type Table []TableRow

// TableRow is the text of each cell of a row, and the line on which the row starts.
type TableRow struct {
	Cells []string
	Line  int
}

// TableOf cuts a whole grid, written with a character for each cell, into rows.
func TableOf(text string, line int) Table {
	cells, side := strings.Split(text, ""), 1
	for side*side < len(cells) {
		side++
	}
	var table Table
	for row := range slices.Chunk(cells, side) {
		table = append(table, TableRow{row, line})
	}
	return table
}

// rows returns the table without its headings, if it has any.
func (t Table) rows() []row {
	rows := make([]row, len(t))
	for i, written := range t {
		r := &rows[i]
		r.Number, r.virtual = written.Line, true
		for _, text := range written.Cells {
			text = strings.TrimSpace(Plain(text))
			r.cells = append(r.cells, cell{markOfWord(text), int32(len(r.Text)), int32(len(r.Text) + len(text))})
			r.Text += text
		}
	}
	if len(rows) <= MinSide || slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) < MinSide }) {
		return rows
	}
	top, body := rows[0], rows[1:]
	if !top.isCounting() && !top.isBare() {
		return rows
	}
	if len(body[0].cells) == len(body)+1 && ascends(len(body), func(i int) mark { return body[i].cells[0].mark }) && top.cells[0].mark < 0 {
		for i := range body {
			body[i].cells = body[i].cells[1:]
		}
	}
	if len(body[0].cells) == len(body) {
		return body
	}
	return rows
}

// IsGridLike reports whether the table is meant as a grid, though it may have a slip.
func (t Table) IsGridLike() bool {
	rows, cells, illegible := t.rows(), 0, 0
	for _, r := range rows {
		cells += len(r.cells)
		illegible += r.count(func(m mark) bool { return m == garbage })
	}
	width := commonestWidth(rows)
	return width >= MinSide && max(width-len(rows), len(rows)-width) <= slack && illegible <= cells/(2*width)
}

// TableGrid reads a table as a grid.
func (f *Finder) TableGrid(t Table) (*Grid, *textio.Error) {
	rows := t.rows()
	side := commonestWidth(rows)
	for i, r := range rows {
		if len(r.cells) != side {
			return nil, f.errorAt(r.Line, 0, "row %d has %d cells, where the others have %d", i+1, len(r.cells), side)
		}
	}
	if len(rows) != side || side < MinSide || side > MaxSide {
		return nil, f.errorAt(rows[0].Line, 0, "the table has %d rows of %d cells; a grid is square, with a side from %d to %d", len(rows), side, MinSide, MaxSide)
	}
	return f.newGrid(side, rows)
}

// UseTables makes the finder yield these tables in place of its source's text.
func (f *Finder) UseTables(tables []Table) {
	f.tables, f.window = tables, window{source: &Source{done: true}}
}

var markdownRule = textio.Pattern(`^\s*\|?(\s*:?-+:?\s*\|){3,}\s*(:?-+:?\s*)?$`)

// markdownTable returns the Markdown table that starts at the first line, if
// there is one, and how many lines it takes. Its heading may be the first row.
func (f *Finder) markdownTable(top Line) (t Table, lines int) {
	if strings.Count(top.Text, "|") < MinSide-1 {
		return nil, 0
	}
	if rule, _ := f.window.peek(1); !markdownRule().MatchString(rule.Text) {
		return nil, 0
	}
	for ; lines <= MaxSide+slack; lines++ {
		line, _ := f.window.peek(lines)
		switch {
		case !strings.Contains(line.Text, "|"):
			return t, lines
		case lines == 1:
			continue
		case markdownRule().MatchString(line.Text) && strings.Contains(line.Text, "--"):
			return nil, 0 // a drawing, with more lines across it
		}
		cells := strings.Split(strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(line.Text), "|"), "|"), "|")
		for i, text := range cells {
			if cells[i] = strings.ReplaceAll(text, "&nbsp;", ""); hasSymbol(cells[i]) {
				cells[i] = strings.Trim(cells[i], " *_`") // emphasis
			}
		}
		t = append(t, TableRow{cells, line.Number})
	}
	return nil, 0
}
