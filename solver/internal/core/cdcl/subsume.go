package cdcl

// Subsumption deletes a clause that contains another. Strengthening drops a
// literal from a clause that contains another but for that literal's sign
// (Eén and Biere, 2005). Both work on occurrence lists.

const (
	subsumePercent      = 20
	maxSubsumerSize     = 100
	maxSubsumerPartners = 1000
)

// subsumption is what was found of one clause: it goes, or loses a literal.
type subsumption struct {
	clause ref
	drop   lit // noLit if the clause is subsumed
}

// subsume tries every clause that is new or could subsume a new one: those
// whose variables all occur in new clauses.
func (s *Solver) subsume(b budget) {
	candidates := s.subsumersBySize()
	for v := range s.flags {
		s.flags[v] &^= maySubsume
	}
	s.occurs.fresh = s.occurs.fresh[:0]
	for _, c := range candidates {
		if s.within(b) {
			s.subsumeWith(c)
			s.subsumeWithFresh()
			s.occurs.changed = s.occurs.changed[:0]
		} else {
			s.noteGain(s.arena.lits(c))
		}
	}
}

// subsumersBySize is a counting sort, which needs no room but the result's.
func (s *Solver) subsumersBySize() []ref {
	each := func(visit func(c ref, size uint32)) {
		for c := range s.irredundantClauses() {
			shared := maySubsume
			for _, l := range s.arena.lits(c) {
				shared &= *at(s.flags, l.variable())
			}
			if shared != 0 {
				visit(c, min(s.arena.size(c), maxSubsumerSize+1))
			}
		}
	}
	var starts [maxSubsumerSize + 3]int
	each(func(_ ref, size uint32) { starts[size+1]++ })
	for size := 1; size < len(starts); size++ {
		starts[size] += starts[size-1]
	}
	sorted := make([]ref, starts[len(starts)-1])
	each(func(c ref, size uint32) {
		sorted[starts[size]] = c
		starts[size]++
	})
	return sorted
}

// subsumeWithFresh tries the clauses that were just added, and those that this adds.
func (s *Solver) subsumeWithFresh() {
	for i := 0; i < len(s.occurs.fresh) && s.uses(Subsume); i++ {
		s.subsumeWith(s.occurs.fresh[i])
	}
	s.occurs.fresh = s.occurs.fresh[:0]
}

// subsumeWith deletes or strengthens the clauses that c subsumes or nearly subsumes.
func (s *Solver) subsumeWith(c ref) {
	if s.refuted || s.arena.info(c).garbage() || s.arena.size(c) > maxSubsumerSize {
		return
	}
	for _, found := range s.findSubsumed(c) {
		if s.refuted || s.arena.info(c).garbage() || s.arena.info(found.clause).garbage() {
			continue
		}
		s.succeeded(Subsume)
		if found.drop != noLit {
			s.clause = appendExcept(s.clause[:0], s.arena.lits(found.clause), found.drop)
			s.hint(c)
			s.hint(found.clause)
			s.deriveListed(s.clause)
		}
		s.discardListed(found.clause)
		s.settleUnits()
	}
}

func appendExcept(to, lits []lit, except lit) []lit {
	for _, l := range lits {
		if l != except {
			to = append(to, l)
		}
	}
	return to
}

// findSubsumed looks through the clauses of c's rarest variable.
func (s *Solver) findSubsumed(c ref) []subsumption {
	lits, counts := s.arena.lits(c), s.occurs.counts
	rarest, fewest := noLit, uint32(maxSubsumerPartners)
	for _, l := range lits {
		if n := counts[l] + counts[l.not()]; n < fewest {
			rarest, fewest = l, n
		}
	}
	if rarest == noLit {
		return nil
	}
	s.occurs.subsumed = s.occurs.subsumed[:0]
	sig := signature(lits)
	s.mark(lits)
	for _, l := range [2]lit{rarest, rarest.not()} {
		s.ticks += 1 + int64(len(s.watches.of(l)))/watchesPerTick
		if len(lits) == 2 {
			other := (lits[0] ^ lits[1] ^ rarest).variable()
			for _, w := range s.watches.binaries(l) {
				if w.blocker.variable() == other && w.clause != c {
					s.compareWithMarked(w.clause, 2)
				}
			}
		}
		for _, w := range s.watches.longs(l) {
			if sig&^w.blocker == 0 && w.clause != c {
				s.compareWithMarked(w.clause, len(lits))
			}
		}
	}
	s.unmark(lits)
	return s.occurs.subsumed
}

// compareWithMarked records a clause if it has all the marked literals, at most one of them negated.
func (s *Solver) compareWithMarked(c ref, marked int) {
	s.ticks++
	if s.arena.info(c).garbage() {
		return
	}
	drop := noLit
	for _, l := range s.arena.lits(c) {
		if *at(s.marks, l) != 0 {
			marked--
		} else if *at(s.marks, l.not()) != 0 && drop == noLit {
			drop = l
			marked--
		}
	}
	if marked == 0 {
		s.occurs.subsumed = append(s.occurs.subsumed, subsumption{c, drop})
	}
}
