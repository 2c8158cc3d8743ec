package resolution

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/cdcl/cdcl/cmd/internal/notation"
)

// maxColumn keeps one long clause from pushing every origin off the screen.
const maxColumn = 48

// Origin says where a step comes from.
func (s Step) Origin(names notation.Names) string {
	if s.Given > 0 {
		return fmt.Sprintf("given, clause %d", s.Given)
	}
	return fmt.Sprintf("from %d and %d on %s", s.Parents[0], s.Parents[1], names.Var(s.Pivot))
}

// Write prints the steps one a line, in columns.
func Write(out io.Writer, steps []Step, names notation.Names) error {
	column := 0
	for i := 0; i < len(steps) && column < maxColumn; i++ {
		column = max(column, min(maxColumn, utf8.RuneCountInString(names.Clause(steps[i].Clause))))
	}
	digits := len(strconv.Itoa(len(steps)))
	w := bufio.NewWriter(out)
	for i, s := range steps {
		fmt.Fprintf(w, "%*d. %-*s   %s\n", digits, i+1, column, names.Clause(s.Clause), s.Origin(names))
	}
	return w.Flush()
}
