package conquer

import (
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// part records the refutation of one cube. Each step is a list of the IDs that
// it deletes; if that is empty, a lemma's literals and its hints follow.
type part struct {
	data      []byte
	keepHints bool
	lastID    proof.ID
	lastVar   cnf.Var
}

func newPart(f *cnf.Formula, keepHints bool) *part {
	return &part{keepHints: keepHints, lastID: proof.ID(f.NumClauses()), lastVar: cnf.Var(f.NumVars())}
}

func (p *part) Add(clause []cnf.Lit, hints []proof.ID) proof.ID {
	if !p.keepHints {
		hints = nil
	}
	p.data = appendList(appendList(appendList[proof.ID](p.data), clause...), hints...)
	p.lastID++
	return p.lastID
}

func (p *part) Delete(id proof.ID, _ []cnf.Lit) { p.data = appendList(p.data, id) }

func (p *part) NewVar() cnf.Var {
	p.lastVar++
	return p.lastVar
}

// NeedsHints is true even if they are not kept. An engine then gives IDs, and
// derives each unit before it deletes the unit's reason. DRAT checkers forgive
// that omission only at the top level, where a cube's units will not be.
func (p *part) NeedsHints() bool { return true }

func (p *part) Err() error { return nil }
