package cdcl

import (
	"context"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// AddClause adds a clause of valid literals, which has the given ID in the proof.
func (s *Solver) AddClause(clause []cnf.Lit, id proof.ID) {
	s.backtrack(0)
	if c := s.addInput(clause, id); c != noRef {
		s.watch(c)
	}
}

// AddFormula adds the clauses of f from index first on, with their places in f
// as proof IDs. It returns the index it reached, which is short of the end
// only if ctx ended.
func (s *Solver) AddFormula(ctx context.Context, f *cnf.Formula, first int) int {
	if first == f.NumClauses() {
		return first
	}
	s.backtrack(0)
	if first > 0 || s.numVars() > 0 {
		return addEach(ctx, f, first, s.AddClause)
	}
	s.given = f
	words := f.NumLits() + (headerWords+int(s.arena.idWords))*f.NumClauses()
	s.freeGarbage(words)
	s.arena.words = reserve(s.arena.words, words)
	s.watches.pool = reserve(s.watches.pool, f.NumLits()+2*min(f.NumVars(), f.NumLits()))
	s.releaseReserves()
	s.declareUsed(f)
	if s.cfg.Observe != nil {
		s.addForObserver(f)
		return f.NumClauses()
	}
	reached := addEach(ctx, f, 0, func(clause []cnf.Lit, id proof.ID) { s.addInput(clause, id) })
	s.watchAll()
	return reached
}

func addEach(ctx context.Context, f *cnf.Formula, first int, add func([]cnf.Lit, proof.ID)) int {
	for i := first; i < f.NumClauses(); i++ {
		if i&0xffff == 0xffff && ctx.Err() != nil {
			return i
		}
		add(f.Clause(i), inputID(i))
	}
	return f.NumClauses()
}

// declareUsed creates the variables that occur in f in the order of their
// numbers, which tends to keep related variables close in memory.
func (s *Solver) declareUsed(f *cnf.Formula) {
	used, count, highest := make([]bool, f.NumVars()+1), 0, cnf.Var(0)
	for i, clause := range f.Clauses() {
		s.checkpoint(i)
		for _, l := range clause {
			if !used[l.Var()] {
				used[l.Var()] = true
				count++
				highest = max(highest, l.Var())
			}
		}
	}
	s.names.cover(highest)
	s.reserveVariables(count + count/4) // variable addition brings more
	for v, isUsed := range used {
		if s.checkpoint(v); isUsed {
			s.internal(cnf.Lit(v))
		}
	}
}

// addInput stores one of the caller's clauses, unwatched.
func (s *Solver) addInput(clause []cnf.Lit, id proof.ID) ref {
	lits := s.internalClause(clause)
	c := s.admit(lits, 0, id)
	if s.cfg.Decide == DecideLiteralVSIDS {
		s.countLiterals(lits)
	}
	return c
}

// internalClause returns the search's literals for the caller's, in scratch space.
func (s *Solver) internalClause(clause []cnf.Lit) []lit {
	lits := s.input[:0]
	for _, l := range clause {
		known := s.names.lookup(l)
		if known == noLit {
			known = s.internal(l)
		}
		lits = append(lits, known)
	}
	s.input = lits
	return lits
}

// admit takes in, at the root, a clause that the proof knows under the given
// ID. It drops repeated and false literals, and returns where the rest is
// stored, unwatched, or noRef if that is true, a unit or empty.
func (s *Solver) admit(lits []lit, i info, id proof.ID) ref {
	if s.refuted {
		return noRef
	}
	s.assert(s.level() == 0, "clauses are admitted at the root")
	kept, satisfied := s.clause[:0], false
	for _, l := range lits {
		switch {
		case s.marks[l] != 0:
		case s.value(l) == isTrue || s.marks[l.not()] != 0:
			satisfied = true
		case s.value(l) == isFalse:
			s.marks[l] = 1
			s.hintUnit(l.variable())
		default:
			s.marks[l] = 1
			kept = append(kept, l)
		}
	}
	s.unmark(lits)
	s.clause = kept
	if satisfied {
		s.dropHints()
		return noRef
	}
	if len(kept) < len(lits) || len(kept) == 0 {
		s.hintID(id)
		id = s.prove(kept)
	}
	return s.store(kept, i, id)
}

func (s *Solver) mark(lits []lit) {
	for _, l := range lits {
		*at(s.marks, l) = 1
	}
}

func (s *Solver) unmark(lits []lit) {
	for _, l := range lits {
		*at(s.marks, l) = 0
	}
}

// Prefer makes the search try a literal before its opposite, until it learns
// better. A removed variable comes back for that, so the solver must be incremental.
func (s *Solver) Prefer(l cnf.Lit) {
	s.backtrack(0)
	known := s.internal(l)
	s.phases[known.variable()] = phases{saved: known.phase(), target: known.phase(), best: known.phase()}
	s.rephasing.triedLucky = true
	s.rephasing.preferences++
}

// Steer is Prefer for a hint that is not worth undoing simplification.
func (s *Solver) Steer(l cnf.Lit) {
	if !s.names.isRemoved(l.Var()) {
		s.Prefer(l)
	}
}
