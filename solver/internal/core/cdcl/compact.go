package cdcl

import "slices"

// compactVariables renumbers the variables without those that are removed or
// fixed, so that the search's arrays stay dense. No clause may name them.
func (s *Solver) compactVariables() {
	s.assert(s.level() == 0 && int(s.head) == len(s.lits), "variables are renumbered at the propagated root")
	for _, l := range s.lits {
		if v := l.variable(); s.flags[v]&(frozen|gone) == 0 {
			s.beginRemoval(v)
			s.setAside(l, []lit{l}, s.unitID(v))
		}
	}
	renamed := make([]variable, s.numVars())
	kept := variable(0)
	for v, flags := range s.flags {
		renamed[v] = noVariable
		if flags&gone == 0 {
			renamed[v] = kept
			kept++
		}
		s.names.slots[s.names.slotOf[v]].v = renamed[v]
	}
	if int(kept) == s.numVars() {
		return
	}

	s.lits = slices.DeleteFunc(s.lits, func(l lit) bool { return renamed[l.variable()] == noVariable })
	renameAll(s.lits, renamed)
	renameAll(s.assumptions, renamed)
	for c := range s.arena.all() {
		renameAll(s.arena.lits(c), renamed)
	}
	s.resizeArrays(s, &resizing{renamed: renamed})
	for pos, l := range s.lits {
		s.vars[l.variable()].pos = uint32(pos)
	}
	s.head, s.inOrderFrom, s.prover.rootProved = uint32(len(s.lits)), 0, len(s.lits)
	s.rephasing.targetLength, s.rephasing.bestLength = 0, 0
	s.compactHeuristics(renamed)
	s.watchAll()
}

func renameAll(lits []lit, renamed []variable) {
	for i, l := range lits {
		lits[i] = renamed[l.variable()].lit().withSignOf(l)
	}
}

// compactHeuristics keeps both decision orders.
func (s *Solver) compactHeuristics(renamed []variable) {
	order := slices.AppendSeq(make([]variable, 0, len(renamed)), s.queue.newestFirst())
	scores := squeeze(s.heap.scores, renamed)
	s.queue.reset()
	s.heap.reset()
	for _, score := range scores {
		s.queue.grow()
		s.heap.grow(score)
	}
	for _, v := range slices.Backward(order) {
		if renamed[v] != noVariable {
			s.queue.moveToFront(renamed[v])
		}
	}
	s.offerAllVariables()
}
