package proof

import (
	"fmt"
	"io"

	"github.com/cdcl/cdcl/encode/cnf"
)

// Format names a way to write a proof.
type Format string

// The formats of a [Writer].
const (
	DRAT     Format = "drat"      // binary DRAT: the smallest, and the cheapest to write
	DRATText Format = "drat-text" // the same steps as text
	LRAT     Format = "lrat"      // text with hints: the fastest to check
)

// flushSize is how many bytes gather before they are written.
const flushSize = 1 << 16

// Writer is a [Sink] that streams a proof in a standard format. The first
// failure is kept, and no later step is written. Neither is any step after
// the empty clause. Call [Writer.Flush] at the end.
type Writer struct {
	out     io.Writer
	format  Format
	buf     []byte
	lastID  ID
	lastVar cnf.Var
	// inDeletion says that an LRAT deletion line is open: a run of deletions
	// shares one line.
	inDeletion bool
	closed     bool
	err        error
}

// NewWriter returns a Writer for a refutation of f, which must be complete by
// now. An unknown format is reported by Err and Flush.
func NewWriter(out io.Writer, format Format, f *cnf.Formula) *Writer {
	w := &Writer{out: out, format: format, lastID: ID(f.NumClauses()), lastVar: cnf.Var(f.NumVars())}
	if format != DRAT && format != DRATText && format != LRAT {
		w.fail(fmt.Errorf("unknown proof format %q", format))
	}
	return w
}

// Add implements [Sink].
func (w *Writer) Add(clause []cnf.Lit, hints []ID) ID {
	if w.closed {
		w.lastID++
		return w.lastID
	}
	w.endDeletion()
	w.lastID++
	switch w.format {
	case DRAT:
		w.buf = appendBinary(append(w.buf, 'a'), clause)
	case DRATText:
		w.buf = append(appendDecimals(w.buf, clause...), "0\n"...)
	case LRAT:
		w.buf = appendDecimals(w.buf, w.lastID)
		w.buf = append(appendDecimals(w.buf, clause...), "0 "...)
		w.buf = append(appendDecimals(w.buf, hints...), "0\n"...)
	}
	w.closed = len(clause) == 0
	w.drain(flushSize)
	return w.lastID
}

// Delete implements [Sink].
func (w *Writer) Delete(id ID, clause []cnf.Lit) {
	if w.closed {
		return
	}
	switch w.format {
	case DRAT:
		w.buf = appendBinary(append(w.buf, 'd'), clause)
	case DRATText:
		w.buf = append(appendDecimals(append(w.buf, "d "...), clause...), "0\n"...)
	case LRAT:
		if !w.inDeletion {
			w.buf = append(appendDecimals(w.buf, w.lastID), "d "...)
			w.inDeletion = true
		}
		w.buf = appendDecimals(w.buf, id)
	}
	if len(w.buf) >= flushSize {
		// Some checkers hold a whole line in a buffer of fixed size.
		w.endDeletion()
		w.drain(flushSize)
	}
}

// NewVar implements [Sink].
func (w *Writer) NewVar() cnf.Var {
	if w.lastVar == cnf.MaxVar {
		w.fail(fmt.Errorf("the proof needs more than %d variables", cnf.MaxVar))
		return w.lastVar
	}
	w.lastVar++
	return w.lastVar
}

// NeedsHints implements [Sink].
func (w *Writer) NeedsHints() bool { return w.format == LRAT }

// Err implements [Sink].
func (w *Writer) Err() error { return w.err }

// Flush writes the steps that are still buffered, and returns the first failure.
func (w *Writer) Flush() error {
	w.endDeletion()
	w.drain(1)
	return w.err
}

func (w *Writer) endDeletion() {
	if w.inDeletion {
		w.buf = append(w.buf, "0\n"...)
		w.inDeletion = false
	}
}

// drain writes the buffer if it holds at least that many bytes.
func (w *Writer) drain(atLeast int) {
	if len(w.buf) < atLeast || w.err != nil {
		return
	}
	n, err := w.out.Write(w.buf)
	if err == nil && n < len(w.buf) {
		err = io.ErrShortWrite
	}
	if err != nil {
		w.fail(fmt.Errorf("writing the proof: %w", err))
	}
	w.buf = w.buf[:0]
}

func (w *Writer) fail(err error) {
	if w.err == nil {
		w.err = err
	}
	w.closed = true
}
