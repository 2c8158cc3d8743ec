package cdcl

import "slices"

// Bounded variable elimination replaces a variable's clauses by their
// resolvents, if those are not more (Eén and Biere, 2005). If some of the
// clauses form a gate, only the resolvents between the gate and the rest are needed.

const (
	eliminatePercent  = 10
	eliminationRounds = 2
	maxResolventSize  = 100
	maxOccurrences    = 2000
	maxAllowance      = 16
)

type eliminator struct {
	*Solver
	gates    *gateFinder
	schedule heap // cheapest first

	// The candidate's clauses by its sign, each with those of the gate first.
	clauses [2][]ref
	inGate  [2]int

	resolvents    []resolvent
	resolventLits []lit
}

type resolvent struct {
	parents [2]ref
	end     int // in resolventLits
}

// eliminate alternates subsumption and elimination. Once no candidate is left,
// the next phase may add more clauses for each variable.
func (s *Solver) eliminate() {
	e := eliminator{Solver: s, gates: s.newGateFinder(), schedule: newHeap(s.numVars())}
	b := s.budget(eliminatePercent+subsumePercent) + s.firstTimeBonus(&s.simplify.elimination, 200)
	s.freeGarbage(len(s.arena.words))
	if s.simplify.elimination.count == 0 {
		s.removed.words, s.removed.blocks = withRoom(s.removed.words, len(s.arena.words)/2), withRoom(s.removed.blocks, s.numVars())
	}
	complete := false
	for round := 0; round < eliminationRounds && !complete && s.within(b); round++ {
		s.listOccurrences()
		if s.uses(Subsume) {
			s.subsume((budget(s.ticks) + b) / 2)
		}
		before := s.stats.Eliminated
		complete = !s.uses(Eliminate) || e.round(b) && (s.stats.Eliminated-before)*200 <= int64(s.numVars())
	}
	s.renewPool()
	s.leaveOccurrences()
	if complete && s.simplify.allowance < maxAllowance {
		s.simplify.allowance = max(1, 2*s.simplify.allowance)
		for v := range s.flags {
			s.flags[v] |= mayEliminate
		}
	}
}

// round tries the candidates, and again those that lose a clause. It reports
// whether it got through them all.
func (e *eliminator) round(b budget) bool {
	for v := range variable(e.numVars()) {
		e.reschedule(v)
	}
	for !e.schedule.empty() && e.within(b) {
		e.occurs.changed = e.occurs.changed[:0]
		v := e.schedule.pop()
		e.flags[v] &^= mayEliminate
		if e.active(v) && e.resolveWithinBound(v) {
			e.replaceByResolvents(v)
			e.settleUnits()
			e.subsumeWithFresh()
		}
		for _, changed := range e.occurs.changed {
			e.reschedule(changed)
		}
	}
	return e.schedule.empty()
}

func (e *eliminator) reschedule(v variable) {
	if e.flags[v]&(mayEliminate|frozen|gone) != mayEliminate || e.assigned(v) {
		return
	}
	pos, neg := float64(e.occurs.counts[v.lit()]), float64(e.occurs.counts[v.lit().not()])
	if e.schedule.setScore(v, -(pos*neg + pos + neg)); !e.schedule.contains(v) {
		e.schedule.push(v)
	}
}

// resolveWithinBound computes v's resolvents, unless they are too many or too long.
func (e *eliminator) resolveWithinBound(v variable) bool {
	pivot := v.lit()
	if pos, neg := e.occurs.counts[pivot], e.occurs.counts[pivot.not()]; pos > 0 && neg > 0 && pos+neg > maxOccurrences {
		return false
	}
	e.clauses[0] = e.appendClauses(e.clauses[0][:0], pivot)
	e.clauses[1] = e.appendClauses(e.clauses[1][:0], pivot.not())
	e.moveGateToFront(v)
	e.resolvents, e.resolventLits = e.resolvents[:0], e.resolventLits[:0]
	bound := len(e.clauses[0]) + len(e.clauses[1]) + e.simplify.allowance
	for i, c := range e.clauses[0] {
		partners := e.clauses[1]
		if i < e.inGate[0] {
			partners = partners[e.inGate[1]:]
		} else if e.inGate[0] > 0 {
			partners = partners[:e.inGate[1]]
		}
		if !e.resolveWithEach(pivot, c, partners, bound) {
			return false
		}
	}
	return true
}

func (e *eliminator) moveGateToFront(v variable) {
	e.inGate = [2]int{}
	if !e.uses(Gates) {
		return
	}
	e.gates.each(v, func(g *gate) bool {
		for sign, clauses := range e.clauses {
			for i, c := range clauses {
				if slices.Contains(g.clauses, c) {
					clauses[i], clauses[e.inGate[sign]] = clauses[e.inGate[sign]], c
					e.inGate[sign]++
				}
			}
		}
		return false
	})
}

func (e *eliminator) resolveWithEach(pivot lit, c ref, partners []ref, bound int) bool {
	lits := e.arena.lits(c)
	e.ticks++
	e.mark(lits)
	e.marks[pivot] = 0
	defer e.unmark(lits)
	for _, partner := range partners {
		e.ticks++
		start := len(e.resolventLits)
		if !e.appendUnmarked(e.arena.lits(partner), pivot.not()) {
			e.resolventLits = e.resolventLits[:start]
			continue
		}
		e.resolventLits = appendExcept(e.resolventLits, lits, pivot)
		e.resolvents = append(e.resolvents, resolvent{[2]ref{c, partner}, len(e.resolventLits)})
		if len(e.resolvents) > bound || len(e.resolventLits)-start > maxResolventSize {
			return false
		}
	}
	return true
}

// appendUnmarked adds a partner's share to the resolvent, and returns false if that is a tautology.
func (e *eliminator) appendUnmarked(lits []lit, pivot lit) bool {
	for _, l := range lits {
		if *at(e.marks, l.not()) != 0 {
			return false
		}
		if l != pivot && *at(e.marks, l) == 0 {
			e.resolventLits = append(e.resolventLits, l)
		}
	}
	return true
}

func (e *eliminator) replaceByResolvents(v variable) {
	e.stats.Eliminated++
	e.succeeded(Eliminate)
	if e.inGate[0] > 0 {
		e.succeeded(Gates)
	}
	start := 0
	for _, r := range e.resolvents {
		e.hint(r.parents[0])
		e.hint(r.parents[1])
		e.deriveListed(e.resolventLits[start:r.end])
		start = r.end
	}
	e.beginRemoval(v)
	for sign, clauses := range e.clauses {
		for _, c := range clauses {
			e.setAside(v.lit()|lit(sign), e.arena.lits(c), e.arena.id(c))
			e.uncount(c)
			e.retire(c)
		}
		e.watches.release(v.lit() | lit(sign))
	}
}
