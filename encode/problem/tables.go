package problem

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cdcl/cdcl/encode"
)

// tableWidth is the most characters that a table's columns take before the rest
// go to another table below it. Each column also takes cellPadding.
const (
	tableWidth  = 120
	cellPadding = 3
)

// tables lays a solution out. Plain variables share a table, and so do those
// with the same single axis. Any other is a grid over its last two axes.
func (f *File) tables(cells []value) []encode.Table {
	var tables []encode.Table
	byAxis := map[string]int{}
	shared := func(axis string, start func() encode.Table) *encode.Table {
		if _, exists := byAxis[axis]; !exists {
			byAxis[axis], tables = len(tables), append(tables, start())
		}
		return &tables[byAxis[axis]]
	}
	for _, v := range f.variables {
		own := cells[v.first : v.first+v.size]
		switch {
		case v.size == 0:
		case len(v.axes) == 0:
			t := shared("", func() encode.Table { return encode.Table{Header: []string{"name", "value"}} })
			t.Rows = append(t.Rows, []string{v.name, label(own[0])})
		case len(v.axes) == 1:
			t := shared(v.axisNames[0], func() encode.Table { return v.rowHeads(0) })
			t.Header = append(t.Header, v.name)
			for i, cell := range own {
				t.Rows[i] = append(t.Rows[i], label(cell))
			}
		default:
			tables = append(tables, v.grids(own)...)
		}
	}
	var narrow []encode.Table
	for _, t := range tables {
		narrow = append(narrow, wrap(t)...)
	}
	return narrow
}

// rowHeads starts a table with a row for each member of an axis.
func (v *variable) rowHeads(axis int) encode.Table {
	t := encode.Table{Header: []string{v.axisNames[axis]}}
	for i := range int(v.axes[axis].size()) {
		t.Rows = append(t.Rows, indexLabels(v.axes[axis:axis+1], i))
	}
	return t
}

func (v *variable) grids(cells []value) (grids []encode.Table) {
	down, across := len(v.axes)-2, len(v.axes)-1
	width := int(v.axes[across].size())
	for page := range slices.Chunk(cells, width*int(v.axes[down].size())) {
		t := v.rowHeads(down)
		t.Title = v.name + "[" + strings.Join(append(indexLabels(v.axes[:down], len(grids)), v.axisNames[down:]...), ", ") + "]"
		for i := range width {
			t.Header = append(t.Header, indexLabels(v.axes[across:], i)...)
		}
		for i, cell := range page {
			t.Rows[i/width] = append(t.Rows[i/width], gridLabel(cell))
		}
		grids = append(grids, t)
	}
	return grids
}

// gridLabel makes the true cells of a grid stand out.
func gridLabel(cell value) string {
	if cell == false {
		return "-"
	}
	return label(cell)
}

// wrap cuts a wide table into several, each with the first column.
func wrap(t encode.Table) (parts []encode.Table) {
	widths := make([]int, len(t.Header))
	for _, row := range append(slices.Clip(t.Rows), t.Header) {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell)+cellPadding)
		}
	}
	for start, end := 1, 1; start < len(widths); start = end {
		for used := widths[0]; end < len(widths) && (end == start || used+widths[end] < tableWidth); end++ {
			used += widths[end]
		}
		part := encode.Table{Title: t.Title, Header: slices.Concat(t.Header[:1], t.Header[start:end])}
		for _, row := range t.Rows {
			part.Rows = append(part.Rows, slices.Concat(row[:1], row[start:end]))
		}
		parts, t.Title = append(parts, part), ""
	}
	return parts
}
