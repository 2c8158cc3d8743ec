package cdcl

import "slices"

// resizeArrays is the one list of the arrays that have entries for each variable.
// It sets each to what r makes of the same array of from. The heap and the queue
// keep arrays of their own, since they must also keep an order.
func (s *Solver) resizeArrays(from *Solver, r *resizing) {
	hinted, counted := int(oneIf(s.prover.hinted)), 2*int(oneIf(s.cfg.Decide == DecideLiteralVSIDS))
	s.values = resized(from.values, 2, r)
	s.marks = resized(from.marks, 2, r)
	s.watches.lists = resized(from.watches.lists, 2, r)
	s.vars = resized(from.vars, 1, r)
	s.seen = resized(from.seen, 1, r)
	s.flags = resized(from.flags, 1, r)
	s.phases = resized(from.phases, 1, r)
	s.names.slotOf = resized(from.names.slotOf, 1, r)
	s.prover.unitIDs = resized(from.prover.unitIDs, hinted, r)
	s.prover.state = resized(from.prover.state, hinted, r)
	s.litCounts = resized(from.litCounts, counted, r)
}

// A resizing gives an array entries for numVars variables, of which new ones
// are zero, and room for spare more. If renamed is set, it first drops the
// entries of the variables that go.
type resizing struct {
	numVars, spare int
	renamed        []variable
	checkpoint     func() // if set, is called before an array grows
}

// resized applies r to an array with that many entries, perhaps none, for each variable.
func resized[T any](entries []T, width int, r *resizing) []T {
	if r.renamed != nil {
		return squeeze(entries, r.renamed)
	}
	had, want := len(entries), width*r.numVars
	if room := want + width*r.spare; room > cap(entries) {
		if r.checkpoint != nil {
			r.checkpoint()
		}
		entries = withRoom(entries, max(room-had, min(had, 256)))
	}
	entries = entries[:want]
	for ; had < want; had++ {
		entries[had] = *new(T)
	}
	return entries
}

// squeeze drops the entries of removed variables from an array that has the
// same number of entries, perhaps none, for each variable.
func squeeze[T any](entries []T, renamed []variable) []T {
	width, end := len(entries)/len(renamed), 0
	for v, to := range renamed {
		if to != noVariable {
			end += copy(entries[end:], entries[v*width:(v+1)*width])
		}
	}
	return entries[:end]
}

// newVariable gives a slot a place in the search.
func (s *Solver) newVariable(owner slot) variable {
	v := variable(s.numVars())
	s.resizeArrays(s, &resizing{numVars: s.numVars() + 1})
	s.names.slots[owner].v, s.names.slotOf[v] = v, owner
	s.phases[v].saved, s.flags[v] = s.initialPhase(), mayEliminate|maySubsume
	s.lits = slices.Grow(s.lits, len(s.vars)-len(s.lits))
	s.queue.grow()
	s.heap.grow(s.initialScore(v))
	if s.usesHeap {
		s.heap.push(v)
	}
	return v
}

// reserveVariables saves newVariable from growing the arrays step by step.
func (s *Solver) reserveVariables(n int) {
	s.resizeArrays(s, &resizing{numVars: s.numVars(), spare: n, checkpoint: s.cfg.Checkpoint})
	s.names.slots = withRoom(s.names.slots, n)
	s.lits = withRoom(s.lits, len(s.vars)+n-len(s.lits))
	s.queue.reserve(n)
	s.heap.reserve(n)
}
