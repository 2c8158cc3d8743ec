// Package proof writes refutations in the formats that checkers read.
package proof

import "github.com/cdcl/cdcl/encode/cnf"

// ID names a clause in a proof. Clause i of the formula, counted from 0, has
// ID i+1; derived clauses get larger ones.
type ID int64

// Sink takes the steps of a proof as an engine makes them. It keeps none of
// the slices that it is given. A Sink is not safe for concurrent use.
type Sink interface {
	// Add records a derived clause and returns its ID; the empty clause ends
	// the proof. The hints are LRAT's: with the clause's literals false, each
	// hinted clause in turn is unit and the last is false. A RAT step has its
	// pivot first, and a negated ID before the hints for each candidate.
	Add(clause []cnf.Lit, hints []ID) ID
	// Delete records that no later step needs the clause.
	Delete(id ID, clause []cnf.Lit)
	// NewVar returns a variable that neither the formula nor the proof has used.
	NewVar() cnf.Var
	// NeedsHints reports whether hints and IDs matter. If they do not, an
	// engine may save the work and pass nil and 0.
	NeedsHints() bool
	// Err returns the first failure to record a step. Engines poll it and stop.
	Err() error
}
