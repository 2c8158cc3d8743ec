package render

import (
	"encoding/csv"
	"fmt"
	"io"
	"reflect"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

var plainNumber = textio.Pattern(`^[-+]?\d+(\.\d+)?$`)

// CSV writes rows for a spreadsheet. A cell that one would take for a formula
// gets an apostrophe in front, and so stays text.
func CSV(w io.Writer, rows ...[]string) error {
	return csv.NewWriter(w).WriteAll(mapSlice(rows, func(row []string) []string {
		return mapSlice(row, func(cell string) string {
			if start := strings.TrimLeft(cell, " \t\r\n"); start != "" && strings.Contains("=+-@", start[:1]) && !plainNumber().MatchString(cell) {
				return "'" + cell
			}
			return cell
		})
	}))
}

// Columns returns the record as one row under its headings. The keys of an inner
// record are columns too, and a list is one cell.
func (r Record) Columns() (header, row []string) {
	for _, field := range r {
		if inner, ok := field.Value.(Record); ok {
			names, cells := inner.Columns()
			header, row = append(header, names...), append(row, cells...)
		} else {
			header, row = append(header, field.Name), append(row, cellText(field.Value))
		}
	}
	return header, row
}

func cellText(value any) string {
	list := reflect.ValueOf(value)
	if list.Kind() != reflect.Slice {
		return fmt.Sprint(value)
	}
	parts := make([]string, list.Len())
	for i := range parts {
		parts[i] = cellText(list.Index(i).Interface())
	}
	return strings.Join(parts, "; ")
}
