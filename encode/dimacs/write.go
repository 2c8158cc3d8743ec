package dimacs

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/cdcl/cdcl/encode/cnf"
)

// linesPerPoll is how many lines are written between looks at the context.
const linesPerPoll = 1 << 14

// Write writes f as DIMACS CNF. If name is not nil, a line "c 7 NAME" before the
// header gives each variable whose name is not empty.
func Write(ctx context.Context, w io.Writer, f *cnf.Formula, name func(cnf.Var) string) error {
	if err := f.Err(); err != nil {
		return err
	}
	out := &writer{ctx: ctx, w: bufio.NewWriterSize(w, bufferSize)}
	for v := 1; name != nil && v <= f.NumVars() && out.err == nil; v++ {
		if text := name(cnf.Var(v)); text != "" {
			out.line(fmt.Appendf(out.w.AvailableBuffer(), "c %d %s", v, oneLine(text)))
		}
	}
	out.line(fmt.Appendf(nil, "p cnf %d %d", f.NumVars(), f.NumClauses()))
	out.clauses(f)
	return out.flush()
}

// WriteCubes writes f as iCNF, with an "a" line for each cube after the clauses.
func WriteCubes(ctx context.Context, w io.Writer, f *cnf.Formula, cubes [][]cnf.Lit) error {
	if err := f.Err(); err != nil {
		return err
	}
	out := &writer{ctx: ctx, w: bufio.NewWriterSize(w, bufferSize)}
	out.line([]byte("p inccnf"))
	out.clauses(f)
	for _, cube := range cubes {
		out.literals("a ", cube)
	}
	return out.flush()
}

// oneLine keeps a name from ending its comment and being read as a clause.
func oneLine(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return unicode.IsControl(r) || unicode.In(r, unicode.Zl, unicode.Zp) }) {
		return strconv.Quote(name)
	}
	return name
}

// writer keeps its first error, and writes nothing after it.
type writer struct {
	ctx   context.Context
	w     *bufio.Writer
	lines int
	err   error
}

func (w *writer) clauses(f *cnf.Formula) {
	for _, clause := range f.Clauses() {
		if w.literals("", clause); w.err != nil {
			return
		}
	}
}

func (w *writer) literals(prefix string, lits []cnf.Lit) {
	text := append(w.w.AvailableBuffer(), prefix...)
	for _, l := range lits {
		text = append(strconv.AppendInt(text, int64(l), 10), ' ')
	}
	w.line(append(text, '0'))
}

func (w *writer) line(text []byte) {
	if w.err == nil && w.lines%linesPerPoll == 0 {
		w.err = w.ctx.Err()
	}
	if w.lines++; w.err == nil {
		_, w.err = w.w.Write(append(text, '\n'))
	}
}

func (w *writer) flush() error {
	if w.err != nil {
		return w.err
	}
	return w.w.Flush()
}
