// Package resolution turns the hints of a proof into single resolution steps,
// which a person can follow.
package resolution

import (
	"errors"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// MaxSize limits the memory, in words, of the recorded search, and again that
// of the resolution steps made from it.
const MaxSize = 30_000_000

// ErrTooLong says that a refutation exists but is past [MaxSize].
var ErrTooLong = errors.New("the formula is unsatisfiable, but its resolution proof is far too long to read; use --proof-format lrat or drat, and cdcl check")

// ErrNoRefutation says that the empty clause was never derived.
var ErrNoRefutation = errors.New("the search did not derive the empty clause")

// sliceWords is about what the bookkeeping of one lemma or step costs.
const sliceWords = 12

type lemma struct {
	clause []cnf.Lit
	hints  []proof.ID
}

// Recorder is a [proof.Sink] that keeps the lemmas in memory. Past [MaxSize] it
// drops them but lets the search go on, which may yet find a model.
type Recorder struct {
	formula *cnf.Formula
	lemmas  []lemma
	lastID  proof.ID
	size    int64
	refuted bool
	err     error
}

// NewRecorder returns a Recorder for a refutation of f.
func NewRecorder(f *cnf.Formula) *Recorder {
	return &Recorder{formula: f, lastID: proof.ID(f.NumClauses())}
}

// Add implements [proof.Sink].
func (r *Recorder) Add(clause []cnf.Lit, hints []proof.ID) proof.ID {
	r.lastID++
	if r.refuted {
		return r.lastID
	}
	r.refuted = len(clause) == 0
	if r.size += int64(len(clause) + len(hints) + sliceWords); r.size > MaxSize {
		r.lemmas = nil
	} else {
		r.lemmas = append(r.lemmas, lemma{slices.Clone(clause), slices.Clone(hints)})
	}
	return r.lastID
}

// Delete implements [proof.Sink].
func (r *Recorder) Delete(proof.ID, []cnf.Lit) {}

// NewVar implements [proof.Sink], by failing: resolution has no new variables.
func (r *Recorder) NewVar() cnf.Var {
	r.err = errors.New("this engine's proof needs new variables, which resolution does not have; use --proof-format lrat or drat, or --engine cdcl")
	return cnf.Var(r.formula.NumVars() + 1)
}

// NeedsHints implements [proof.Sink].
func (r *Recorder) NeedsHints() bool { return true }

// Err implements [proof.Sink].
func (r *Recorder) Err() error { return r.err }
