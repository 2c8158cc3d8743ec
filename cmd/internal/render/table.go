package render

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"
)

// maxBoxedRows is the longest table that gets a frame. Nobody reads a longer
// one on a screen, and tools do better with tabs.
const maxBoxedRows = 2000

// Table draws rows under a header, which may be nil. Cells keep their letter
// case, and a column of numbers is aligned to the right.
func Table(w io.Writer, header []string, rows [][]string) error {
	header, rows = mapSlice(header, Text), mapSlice(rows, func(row []string) []string { return mapSlice(row, Text) })
	if len(rows) > maxBoxedRows {
		return tabSeparated(w, header, rows)
	}
	align := tw.CellAlignment{Global: tw.AlignLeft, PerColumn: alignments(rows)}
	table := tablewriter.NewTable(w,
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAlignmentConfig(align),
		tablewriter.WithRowAlignmentConfig(align))
	if len(header) > 0 {
		table.Header(header)
	}
	if err := table.Bulk(rows); err != nil {
		return err
	}
	return table.Render()
}

func mapSlice[T any](values []T, f func(T) T) []T {
	mapped := make([]T, len(values))
	for i, value := range values {
		mapped[i] = f(value)
	}
	return mapped
}

func tabSeparated(w io.Writer, header []string, rows [][]string) error {
	if len(header) > 0 {
		fmt.Fprintln(w, strings.Join(header, "\t"))
	}
	for _, row := range rows {
		if _, err := fmt.Fprintln(w, strings.Join(row, "\t")); err != nil {
			return err
		}
	}
	return nil
}

func alignments(rows [][]string) []tw.Align {
	var columns []tw.Align
	for _, row := range rows {
		for i, cell := range row {
			if i == len(columns) {
				columns = append(columns, tw.AlignRight)
			}
			if _, err := strconv.ParseFloat(cell, 64); err != nil && cell != "" && cell != "-" {
				columns[i] = tw.AlignLeft
			}
		}
	}
	return columns
}

// Text makes a user's text safe for one line of a terminal, by quoting it if it
// holds control characters.
func Text(s string) string {
	if strings.ContainsFunc(s, unicode.IsControl) {
		return strconv.Quote(s)
	}
	return s
}

// Count returns a number with its noun, such as "1 clause" or "2 clauses".
func Count(n any, noun string) string {
	number := fmt.Sprint(n)
	if number == "1" {
		return "1 " + noun
	}
	return number + " " + noun + "s"
}
