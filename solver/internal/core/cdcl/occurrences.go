package cdcl

import "math"

// Some techniques need every irredundant clause of a literal. For them the
// watch lists become occurrence lists, until the next rebuild. The blocker of a
// binary clause is still its other literal; that of a longer one is its
// signature. A clause is never changed while it is listed: it is replaced, and
// deleted ones linger in the lists until they are flushed.

type occurrenceState struct {
	counts []uint32 // by literal: its live irredundant clauses
	// changed lists the variables whose counts fell, for whoever schedules by them.
	changed []variable
	fresh   []ref // clauses that were added, for subsumption

	// Scratch space.
	refs     []ref
	subsumed []subsumption
}

// signature has a bit for each variable of a clause, so that most subset tests need not read it.
func signature(lits []lit) lit {
	sig := lit(0)
	for _, l := range lits {
		sig |= 1 << (uint32(l.variable()) * 0x9e3779b1 >> 27)
	}
	return sig
}

func (s *Solver) listOccurrences() {
	s.compactArena(noRef+1, func(_, _ ref) {})
	s.occurs = occurrenceState{counts: make([]uint32, 2*s.numVars(), cap(s.values))}
	s.watches.clear()
	for c := range s.irredundantClauses() {
		for _, l := range s.arena.lits(c) {
			s.watches.expect(l)
		}
	}
	s.watches.layOut()
	for c := range s.irredundantClauses() {
		s.connect(c)
	}
}

// leaveOccurrences goes back to watches.
func (s *Solver) leaveOccurrences() {
	s.occurs = occurrenceState{}
	s.rebuild()
}

func (s *Solver) connect(c ref) {
	lits := s.arena.lits(c)
	if len(lits) == 2 {
		s.watch(c)
	} else {
		entry := watch{signature(lits), c}
		for _, l := range lits {
			s.watches.add(l, entry, false)
		}
	}
	for _, l := range lits {
		s.occurs.counts[l]++
	}
}

// deriveListed proves a clause from the pending hints and lists it.
func (s *Solver) deriveListed(lits []lit) ref {
	c := s.derive(lits)
	if c != noRef {
		s.reuseDeadEntries(lits)
		s.connect(c)
		s.occurs.fresh = append(s.occurs.fresh, c)
	}
	return c
}

// reuseDeadEntries flushes a full list that is largely deleted clauses, so that it need not move.
func (s *Solver) reuseDeadEntries(lits []lit) {
	for _, l := range lits {
		if list := &s.watches.lists[l]; list.end == list.limit && 8*uint64(s.occurs.counts[l]) <= 7*uint64(list.end-list.start) {
			s.flush(l)
		}
	}
}

// discardListed deletes a listed clause, unless that has been done.
func (s *Solver) discardListed(c ref) {
	if !s.arena.info(c).garbage() {
		s.uncount(c)
		s.discard(c)
	}
}

func (s *Solver) uncount(c ref) {
	for _, l := range s.arena.lits(c) {
		s.assert(s.occurs.counts[l] > 0, "a clause that leaves the lists was counted")
		s.occurs.counts[l]--
		s.occurs.changed = append(s.occurs.changed, l.variable())
	}
}

// flush drops the deleted clauses from a literal's list.
func (s *Solver) flush(l lit) {
	if listed := len(s.watches.of(l)); listed != int(s.occurs.counts[l]) {
		s.ticks += int64(listed)
		s.watches.filter(l, func(c ref) bool { return !s.arena.info(c).garbage() })
	}
}

// appendClauses appends a literal's live clauses. Unlike the list itself, the
// copy stays valid when clauses are added.
func (s *Solver) appendClauses(refs []ref, l lit) []ref {
	s.flush(l)
	for _, w := range s.watches.of(l) {
		refs = append(refs, w.clause)
	}
	return refs
}

// appendClausesOfBoth appends the live clauses of a literal, and then those of its negation.
func (s *Solver) appendClausesOfBoth(refs []ref, l lit) []ref {
	return s.appendClauses(s.appendClauses(refs, l), l.not())
}

// settleUnits is unit propagation while the watches are away, by rewriting the
// clauses: afterwards no listed clause has an assigned variable.
func (s *Solver) settleUnits() { s.settleClausesUpTo(math.MaxUint32) }

// maxRewrittenSize is the longest clause that a technique rewrites for each
// variable that it merges or fixes. For longer ones that would be quadratic.
const maxRewrittenSize = 64

// settleShortClauses is settleUnits for a technique that can leave the long
// clauses to the next rebuild, and that schedules nothing by the changes.
func (s *Solver) settleShortClauses() {
	s.settleClausesUpTo(maxRewrittenSize)
	s.occurs.changed, s.occurs.fresh = s.occurs.changed[:0], s.occurs.fresh[:0]
}

func (s *Solver) settleClausesUpTo(maxSize uint32) {
	for ; int(s.head) < len(s.lits) && !s.refuted; s.head++ {
		l := s.lits[s.head]
		s.occurs.refs = s.appendClausesOfBoth(s.occurs.refs[:0], l)
		for _, c := range s.occurs.refs {
			size := s.arena.size(c)
			if size > maxSize {
				continue
			}
			s.ticks += 1 + int64(size/16)
			if !s.satisfied(c) {
				s.deriveListed(s.withoutFalse(c))
			}
			s.discardListed(c)
		}
	}
}

func (s *Solver) satisfied(c ref) bool {
	for _, l := range s.arena.lits(c) {
		if s.value(l) == isTrue {
			return true
		}
	}
	return false
}
