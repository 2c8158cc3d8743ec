package check

import "iter"

// redundancy decides whether a lemma may be added to the active clauses, and
// marks as core the clauses that show it.
type redundancy struct {
	database
	queue []lit
	// occurs lists the core clauses by literal. It is nil until a RAT check needs it.
	occurs [][]ref
	// allCore is set while every clause is core, so that there is nothing to mark.
	allCore bool
}

// clauses yields every clause that was ever stored.
func (r *redundancy) clauses() iter.Seq[ref] {
	return func(yield func(ref) bool) {
		for c := ref(1); int(c) < len(r.arena) && yield(c); {
			c += 1 + ref(len(r.lits(c)))
		}
	}
}

// rewatch rebuilds the watch lists from the active clauses.
func (r *redundancy) rewatch() {
	r.unwatchAll()
	for c := range r.clauses() {
		if r.is(c, activeFlag) {
			r.activate(c)
		}
	}
}

// restartAllCore makes every clause inactive and core.
func (r *redundancy) restartAllCore() {
	r.undo(0)
	r.unwatchAll()
	r.occurs, r.allCore = nil, true
	for c := range r.clauses() {
		r.arena[c] = r.arena[c]&^activeFlag | coreFlag
	}
}

// implied reports whether unit propagation conflicts once the literals are false.
func (r *redundancy) implied(clause []lit) bool {
	defer r.undo(len(r.trail))
	return r.refute(clause, 0)
}

// refute is like implied, but spares one literal and leaves its assignments.
func (r *redundancy) refute(clause []lit, except lit) bool {
	for _, l := range clause {
		if l == except || r.value[l] < 0 {
			continue
		}
		if r.value[l] > 0 {
			r.markReasons([]lit{l})
			return true
		}
		r.assign(l.not(), 0)
	}
	conflict := r.propagate()
	if conflict != 0 {
		r.markConflict(conflict)
	}
	return conflict != 0
}

// hasRAT reports whether the lemma, which is not implied, is a resolution
// asymmetric tautology. The format names the first literal as the pivot; some
// solvers do not keep to that, and any pivot is sound.
func (r *redundancy) hasRAT(lemma ref, pivot lit) bool {
	lits := r.lits(lemma)
	if len(lits) == 0 {
		return false
	}
	defer r.undo(len(r.trail))
	if r.refute(lits, 0) || r.resolventsImplied(pivot) {
		return true
	}
	for _, l := range lits {
		if l != pivot && r.resolventsImplied(l) {
			return true
		}
	}
	return false
}

// resolventsImplied checks the core clauses that hold the negated pivot, with
// the lemma's literals already false. No later step needs the other clauses, and
// neither does this one, in which they are true: they count as deleted.
func (r *redundancy) resolventsImplied(pivot lit) bool {
	if r.occurs == nil {
		r.occurs = make([][]ref, len(r.value))
		for c := range r.clauses() {
			if r.is(c, coreFlag) && r.is(c, activeFlag) {
				r.indexClause(c)
			}
		}
	}
	assumed := len(r.trail)
	// The list grows if a check marks the reason for the negated pivot.
	for i := 0; i < len(r.occurs[pivot.not()]); {
		list := r.occurs[pivot.not()]
		if !r.is(list[i], activeFlag) {
			list[i] = list[len(list)-1]
			r.occurs[pivot.not()] = list[:len(list)-1]
			continue
		}
		conflict := r.refute(r.lits(list[i]), pivot.not())
		r.undo(assumed)
		if !conflict {
			return false
		}
		i++
	}
	return true
}

func (r *redundancy) indexClause(c ref) {
	if r.occurs != nil {
		for _, l := range r.lits(c) {
			r.occurs[l] = append(r.occurs[l], c)
		}
	}
}

func (r *redundancy) markConflict(conflict ref) {
	r.mark(conflict)
	r.markReasons(r.lits(conflict))
}

func (r *redundancy) mark(c ref) {
	if !r.is(c, coreFlag) {
		r.arena[c] |= coreFlag
		r.watch(c)
		r.indexClause(c)
	}
}

// markReasons marks the clauses that the values of these literals rest on.
func (r *redundancy) markReasons(lits []lit) {
	if r.allCore {
		return
	}
	queue := r.enqueue(r.queue[:0], lits)
	for i := 0; i < len(queue); i++ {
		if reason := r.reason[queue[i]>>1]; reason != 0 {
			r.mark(reason)
			queue = r.enqueue(queue, r.lits(reason))
		}
	}
	r.queue = queue
}

func (r *redundancy) enqueue(queue, lits []lit) []lit {
	for _, l := range lits {
		if !r.explained[l>>1] {
			r.explained[l>>1] = true
			queue = append(queue, l)
		}
	}
	return queue
}
