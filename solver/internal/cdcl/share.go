package cdcl

import (
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// An Exchange connects a core to others that work on the same formula.
type Exchange interface {
	// Export offers the others a clause that the proof has under the given ID.
	Export(clause []cnf.Lit, glue int, id proof.ID)
	// Trade sends what was exported, and reports whether Import has anything to give.
	Trade() bool
	// Import hands over the others' clauses. The core may delete them from the proof like its own.
	Import(receive func(clause []cnf.Lit, glue int, id proof.ID))
}

const (
	maxSharedSize = 40
	// importInterval is the least number of conflicts between two imports, each of which costs the whole trail.
	importInterval = 50
)

// export offers a clause to the other cores if it is among the better ones,
// and has only variables that they know.
func (s *Solver) export(lits []lit, glue uint32, id proof.ID) {
	if len(lits) > maxSharedSize || len(lits) > 2 && glue > max(s.currentTiers().core, 2) {
		return
	}
	for _, l := range lits {
		if s.flags[l.variable()]&madeUp != 0 {
			return
		}
	}
	s.cfg.Exchange.Export(s.externalClause(lits), int(glue), id)
}

func (s *Solver) importDue() bool {
	if s.cfg.Exchange == nil || s.stats.Conflicts < s.call.nextImport {
		return false
	}
	s.call.nextImport = s.stats.Conflicts + s.interval(importInterval)
	return s.cfg.Exchange.Trade()
}

// importClauses takes in, at the root, the other cores' clauses whose
// variables this core still has.
func (s *Solver) importClauses() {
	exchange := s.cfg.Exchange
	s.cfg.Exchange = nil // what comes in does not go out again
	defer func() { s.cfg.Exchange = exchange }()
	exchange.Import(func(clause []cnf.Lit, glue int, id proof.ID) {
		s.input = s.input[:0]
		for _, l := range clause {
			known := s.names.lookup(l)
			if known == noLit {
				if s.cfg.Proof != nil && len(clause) > 1 {
					s.cfg.Proof.Delete(id, clause)
				}
				return
			}
			s.input = append(s.input, known)
		}
		if c := s.admit(s.input, learntFlag.withGlue(uint32(glue)), id); c != noRef {
			s.watch(c)
		}
	})
}
