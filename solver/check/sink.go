package check

import (
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// Sink is a [proof.Sink] that checks each step as an engine makes it, so that
// a verdict can be verified without storing its proof. It follows the hints,
// and also compares the literals of each deleted clause, so steps that it
// accepts are right both as LRAT and as DRAT.
type Sink struct {
	checker *hintChecker
	lastID  proof.ID
	lastVar cnf.Var
	at      place
	err     error
}

// NewSink returns a Sink for a refutation of f, which must be complete by now.
func NewSink(f *cnf.Formula) *Sink {
	return &Sink{checker: newHintChecker(f), lastID: proof.ID(f.NumClauses()), lastVar: cnf.Var(f.NumVars()), err: f.Err()}
}

// Add implements [proof.Sink].
func (s *Sink) Add(clause []cnf.Lit, hints []proof.ID) proof.ID {
	s.lastID++
	if s.begin(clause) {
		if err := s.checker.add(s.lastID, clause, hints); err != nil {
			s.err = s.at.errorf("%v", err)
		}
	}
	return s.lastID
}

// Delete implements [proof.Sink].
func (s *Sink) Delete(id proof.ID, clause []cnf.Lit) {
	if !s.begin(clause) {
		return
	}
	names, stored := s.checker.names, s.checker.clauses.get(id)
	given := names.convert(clause)
	if stored == nil {
		s.err = s.at.errorf("clause %d cannot be deleted: it was deleted before or never added", id)
	} else if fingerprint(given) != fingerprint(stored) {
		s.err = s.at.errorf("clause %d is deleted as %s, but is %s", id, names.describe(given), names.describe(stored))
	}
	s.checker.clauses.remove(id)
}

// begin counts a step and reports whether it is to be checked.
func (s *Sink) begin(clause []cnf.Lit) bool {
	if s.err != nil || s.checker.refuted {
		return false
	}
	s.at.step++
	if i := slices.IndexFunc(clause, func(l cnf.Lit) bool { return !l.Valid() }); i >= 0 {
		s.err = s.at.errorf("%d is not a literal", clause[i])
	}
	return s.err == nil
}

// NewVar implements [proof.Sink].
func (s *Sink) NewVar() cnf.Var {
	s.lastVar++
	return s.lastVar
}

// NeedsHints implements [proof.Sink].
func (s *Sink) NeedsHints() bool { return true }

// Err returns the first bad step as an [*Error], or nil if all were right so far.
func (s *Sink) Err() error { return s.err }

// Verified returns nil only if every step was right and one was the empty clause.
func (s *Sink) Verified() error {
	if s.err == nil && !s.checker.refuted {
		return errUnfinished(s.at.step)
	}
	return s.err
}
