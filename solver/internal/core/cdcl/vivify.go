package cdcl

import (
	"cmp"
	"slices"
)

// Vivification assumes a clause's literals false, one by one, and propagates.
// If a conflict or a true literal comes early, or a literal turns false by
// itself, fewer literals suffice (Piette et al., 2008; Li et al., 2020).

// The classes of clauses, which have a budget each.
const (
	coreClauses = iota
	middleClauses
	localClauses
	originalClauses
)

type vivifier struct {
	*Solver
	// counts says in how many candidates each literal is. Frequent literals are
	// decided first, so that neighbouring candidates share their decisions.
	counts     []uint32
	candidates []vivifyCandidate
	sorted     []lit
}

type vivifyCandidate struct {
	clause        ref
	first, second lit // its two most frequent literals
}

func (s *Solver) vivify() {
	v := vivifier{Solver: s, counts: make([]uint32, 2*s.numVars())}
	long := 0
	for l := range lit(2 * s.numVars()) {
		long += len(s.watches.longs(l))
	}
	v.candidates = make([]vivifyCandidate, 0, max(long/2-s.census.learnt, s.census.learnt))
	percent := [...]int64{coreClauses: 6, middleClauses: 6, localClauses: 2, originalClauses: 6}
	spare := budget(0)
	for class, share := range percent {
		b := s.budget(share) + spare
		v.vivifyClass(class, b)
		spare = max(0, b-budget(s.ticks))
	}
}

func (v *vivifier) classOf(c ref) int {
	switch i, limits := v.arena.info(c), &v.tiers[0]; {
	case !i.learnt():
		return originalClauses
	case i.glue() <= limits.core:
		return coreClauses
	case i.glue() <= limits.middle:
		return middleClauses
	default:
		return localClauses
	}
}

// vivifyClass takes the clauses that have not had their turn, then starts a new round.
func (v *vivifier) vivifyClass(class int, b budget) {
	for round := 0; round < 2 && v.within(b); round++ {
		rested := v.schedule(class)
		for _, candidate := range v.candidates {
			if !v.within(b) {
				break
			}
			c := candidate.clause
			v.arena.setInfo(c, v.arena.info(c)|vivifiedFlag)
			v.vivifyClause(c)
		}
		v.undo(0)
		if v.within(b) {
			for _, c := range rested {
				v.arena.setInfo(c, v.arena.info(c)&^vivifiedFlag)
			}
		}
	}
}

// schedule sorts the candidates of a class, and returns its other clauses.
func (v *vivifier) schedule(class int) (rested []ref) {
	clear(v.counts)
	v.candidates = v.candidates[:0]
	start := noRef + 1
	if class != originalClauses {
		start = max(start, v.census.firstLearnt)
	}
	for c := range v.arena.from(start) {
		if v.arena.size(c) == 2 || v.classOf(c) != class {
			continue
		}
		if v.arena.info(c)&vivifiedFlag != 0 {
			rested = append(rested, c)
			continue
		}
		v.candidates = append(v.candidates, vivifyCandidate{clause: c})
		for _, l := range v.arena.lits(c) {
			v.counts[l]++
		}
	}
	for i := range v.candidates {
		c := &v.candidates[i]
		lits := v.arena.lits(c.clause)
		c.first, c.second = lits[0], noLit
		for _, l := range lits[1:] {
			if v.byFrequency(l, c.first) < 0 {
				c.first, c.second = l, c.first
			} else if c.second == noLit || v.byFrequency(l, c.second) < 0 {
				c.second = l
			}
		}
	}
	slices.SortFunc(v.candidates, func(a, b vivifyCandidate) int {
		if a.first != b.first {
			return v.byFrequency(a.first, b.first)
		}
		return cmp.Or(v.byFrequency(a.second, b.second), cmp.Compare(b.clause, a.clause))
	})
	return rested
}

func (v *vivifier) byFrequency(a, b lit) int {
	return cmp.Compare(uint64(^v.counts[a])<<32|uint64(a), uint64(^v.counts[b])<<32|uint64(b))
}

func (v *vivifier) vivifyClause(c ref) {
	v.ticks++
	v.sorted = append(v.sorted[:0], v.arena.lits(c)...)
	for _, l := range v.sorted {
		if v.value(l) == isTrue && v.levelOf(l) == 0 {
			return
		}
	}
	if implied := v.impliedBy(c, v.sorted); implied != noVariable {
		v.undo(v.vars[implied].level - 1)
	}
	slices.SortFunc(v.sorted, v.byFrequency)
	v.ignored = c
	conflict, implied := v.falsify()
	v.ignored = noRef
	switch {
	case implied != noLit:
		v.conclude(c, v.vars[implied.variable()].reason, implied)
	case conflict != noRef:
		level := v.level()
		v.conclude(c, conflict, noLit)
		v.undo(level - 1)
	case int(v.level()) < len(v.sorted):
		v.conclude(c, c, noLit)
	default:
		v.tryWithoutLast(c)
	}
}

// falsify decides the sorted literals false, keeping the decisions that the last
// candidate began with too, until there is a conflict or one of them is true.
func (v *vivifier) falsify() (conflict ref, implied lit) {
	level := uint32(0)
	for _, l := range v.sorted {
		if v.value(l) == isFalse && v.levelOf(l) <= level {
			continue
		}
		if level < v.level() && v.frames[level+1].decision == l.not() {
			level++
			continue
		}
		v.undo(level)
		if v.value(l) == isTrue {
			return noRef, l
		}
		v.openLevel(l.not())
		level++
		if conflict := v.propagate(); conflict != noRef {
			return conflict, noLit
		}
	}
	v.undo(level)
	return noRef, noLit
}

// tryWithoutLast lets the clause imply its last literal. If that gives a
// conflict, the literal can never be the one that satisfies the clause.
func (v *vivifier) tryWithoutLast(c ref) {
	level, last := v.level()-1, v.sorted[len(v.sorted)-1]
	v.undo(level)
	v.openLevel(noLit)
	v.assign(last, level+1, c, noLit)
	if conflict := v.propagate(); conflict != noRef {
		v.conclude(c, conflict, noLit)
	}
	v.undo(level)
}

// conclude improves c, given a clause that is false on the trail but for the
// literal of c that it may imply.
func (v *vivifier) conclude(c, conflict ref, implied lit) {
	if conflict != c && v.subsumes(conflict, c) {
		v.undo(0)
		v.dropSubsumed(c, conflict)
		v.succeeded(Vivify)
		return
	}
	lemma := v.decisionsBehind(v.arena.lits(conflict))
	for i, decision := range lemma {
		lemma[i] = decision.not()
	}
	if implied != noLit {
		lemma = append(lemma, implied)
		v.learnt = lemma
	}
	switch {
	case len(lemma) < len(v.sorted):
		v.succeeded(Vivify)
		v.explain(lemma, conflict)
		v.undo(0)
		v.unwatch(c)
		if v.shorten(c, lemma) {
			v.watch(c)
		} else {
			v.propagate()
		}
	case implied != noLit && v.arena.info(c).learnt():
		v.drop(c) // propagation does without it
	}
}

func (s *Solver) subsumes(small, large ref) bool {
	s.mark(s.arena.lits(large))
	defer s.unmark(s.arena.lits(large))
	return !slices.ContainsFunc(s.arena.lits(small), func(l lit) bool { return s.marks[l] == 0 })
}
