package sudoku

import (
	"bytes"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/puzzles/sudoku/internal/gridtext"
)

// maxMarkup is the most bytes of a file that is read as HTML or XML. A longer one is searched as text.
const maxMarkup = 64 << 20

var markupStart = textio.Pattern(`(?i)<(table|opensudoku|html|!doctype html)\b`)

// markupTables returns the grids of an HTML or OpenSudoku file, and leaves the source as it is.
func markupTables(source *gridtext.Source) []gridtext.Table {
	var text strings.Builder
	for i := 0; text.Len() <= maxMarkup; i++ {
		line, ok := source.Peek(i)
		if !ok {
			return parseMarkup(text.String())
		}
		text.WriteString(line.Text + "\n")
	}
	return nil
}

// htmlTable is a table that is being read.
type htmlTable struct {
	rows  gridtext.Table
	cell  *string            // that takes text, or nil
	inner [][]gridtext.Table // for each row, the tables in its cells
}

type markupParser struct {
	open  []*htmlTable // the innermost last
	line  int
	found []gridtext.Table
}

func parseMarkup(text string) []gridtext.Table {
	p := markupParser{line: 1}
	tokens := html.NewTokenizer(strings.NewReader(text))
	for tokens.Next() != html.ErrorToken {
		breaks := bytes.Count(tokens.Raw(), []byte("\n"))
		p.take(tokens.Token())
		p.line += breaks
	}
	for len(p.open) > 0 {
		p.closeTable()
	}
	return p.found
}

func (p *markupParser) take(t html.Token) {
	attribute := func(key string) string {
		if i := slices.IndexFunc(t.Attr, func(a html.Attribute) bool { return a.Key == key }); i >= 0 {
			return t.Attr[i].Val
		}
		return ""
	}
	opens := func(names ...string) bool {
		return (t.Type == html.StartTagToken || t.Type == html.SelfClosingTagToken) && slices.Contains(names, t.Data)
	}
	switch {
	case opens("game") && attribute("data") != "":
		p.found = append(p.found, gridtext.TableOf(attribute("data"), p.line))
	case opens("table"):
		p.open = append(p.open, new(htmlTable))
	}
	if len(p.open) == 0 {
		return
	}
	switch table := p.open[len(p.open)-1]; {
	case opens("tr"):
		table.rows, table.inner, table.cell = append(table.rows, gridtext.TableRow{Line: p.line}), append(table.inner, nil), nil
	case opens("td", "th") && len(table.rows) > 0:
		cells := &table.rows[len(table.rows)-1].Cells
		*cells = append(*cells, "")
		table.cell = &(*cells)[len(*cells)-1]
	case t.Type == html.EndTagToken && t.Data == "table":
		p.closeTable()
	case t.Type == html.EndTagToken && (t.Data == "td" || t.Data == "th"):
		table.cell = nil
	case table.cell == nil || len(*table.cell) > maxCellText:
	case opens("input") && attribute("type") != "hidden":
		*table.cell += attribute("value")
	case t.Type == html.TextToken:
		*table.cell += strings.TrimSpace(t.Data)
	}
}

// maxCellText is far more than any symbol's length.
const maxCellText = 100

func (p *markupParser) closeTable() {
	table := p.open[len(p.open)-1]
	p.open = p.open[:len(p.open)-1]
	rows := slices.DeleteFunc(table.rows, func(r gridtext.TableRow) bool { return len(r.Cells) == 0 })
	if boxes := joinBoxes(table.inner); boxes.IsGridLike() {
		rows = boxes
	} else if len(slices.Concat(table.inner...)) > 0 { // it only lays other tables out
		for _, inner := range slices.Concat(table.inner...) {
			p.keep(inner)
		}
		return
	}
	if n := len(p.open); n > 0 && len(p.open[n-1].inner) > 0 {
		outer := p.open[n-1].inner
		outer[len(outer)-1] = append(outer[len(outer)-1], rows)
	} else {
		p.keep(rows)
	}
}

func (p *markupParser) keep(t gridtext.Table) {
	if t.IsGridLike() {
		p.found = append(p.found, t)
	}
}

// joinBoxes returns the grid of a table that has a table for each box, or nil if it is not one.
func joinBoxes(bands [][]gridtext.Table) (grid gridtext.Table) {
	for _, boxes := range bands {
		band := make(gridtext.Table, len(boxes))
		for _, box := range boxes {
			if len(box) != len(boxes) || len(box[0].Cells) != len(bands) {
				return nil
			}
			for i, row := range box {
				band[i] = gridtext.TableRow{Cells: append(band[i].Cells, row.Cells...), Line: boxes[0][i].Line}
			}
		}
		grid = append(grid, band...)
	}
	return grid
}
