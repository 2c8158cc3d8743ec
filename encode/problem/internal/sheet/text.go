package sheet

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

// separatorLine is how Excel is told the separator.
var separatorLine = textio.Pattern(`^(?i)"?sep=([^\n"])"?[^\n]*`)

// ReadText reads values that commas, semicolons, tabs or bars separate. The error
// is a [*textio.Error], or the context's.
func ReadText(ctx context.Context, name, text string, warn func(*textio.Error)) (*Sheet, error) {
	s := &Sheet{name: name, warn: warn}
	separator := guessSeparator(text)
	if m := separatorLine().FindStringSubmatch(text); m != nil {
		separator, text = []rune(m[1])[0], text[len(m[0]):]
	}
	if strings.Count(text, string(separator))+strings.Count(text, "\n") > maxCells {
		return nil, s.Errorf(Cell{Line: 1, Column: 1}, "the table has more than the limit of %d cells", maxCells)
	}
	var rows [][]Cell
	for r := newReader(text, separator); ctx.Err() == nil; {
		fields, err := r.Read()
		if errors.Is(err, io.EOF) {
			return s, s.fill(rows, separator == ';')
		}
		if err != nil {
			return nil, s.Errorf(Cell{Line: 1, Column: 1}, "%v", err)
		}
		row := make([]Cell, len(fields))
		for i, field := range fields {
			row[i].Text = clean(field)
			row[i].Line, row[i].Column = r.FieldPos(i)
			if strings.Contains(field, "\n") && strings.Count(field, string(separator)) >= max(len(fields)-1, 1) {
				return nil, s.Errorf(row[i], "this quotation mark is not closed in its row")
			}
		}
		if len(rows) > 0 || !strings.HasPrefix(fields[0], "# ") {
			rows = append(rows, row)
		}
	}
	return nil, ctx.Err()
}

func newReader(text string, separator rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = separator, -1, true, separator != '\t'
	return r
}

// guessSeparator takes the sign that cuts the most of the first rows alike. A
// comma comes last among equals, since it may be a decimal one.
func guessSeparator(text string) rune {
	const sampled = 100
	best, bestRows := ',', 0
	for _, separator := range "\t;|," {
		rowsOf := map[int]int{}
		for r, i := newReader(text, separator), 0; i < sampled; i++ {
			if fields, err := r.Read(); err == nil && len(fields) > 1 {
				if rowsOf[len(fields)]++; rowsOf[len(fields)] > bestRows {
					best, bestRows = separator, rowsOf[len(fields)]
				}
			}
		}
	}
	return best
}
