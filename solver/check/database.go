package check

import "math"

// ref locates a clause in the arena, where a header word comes before its
// literals. Zero is no clause.
type ref uint32

// A header holds these flags, and the clause's length above them.
const (
	activeFlag = 1 << iota // the clause is part of the formula at this step
	coreFlag               // the refutation needs the clause
	flagBits   = iota
)

// maxArena limits the literals and clauses of a formula and its DRAT proof together.
const maxArena = math.MaxInt32

// watch says that a clause must be visited when a literal turns false, unless
// the blocker, another of its literals, is true.
type watch struct {
	blocker lit
	clause  ref
}

// database propagates units over the clauses of a DRAT proof.
//
// An active clause of two or more literals is watched by its first two, in the
// core lists if it is core and otherwise in the spare lists. A watch whose
// clause is no longer active, or no longer spare, is dropped when it is met.
type database struct {
	arena       []lit
	core, spare [][]watch // by lit
	value       []int8    // by lit: 1 true, -1 false
	reason      []ref     // by variable
	position    []int32   // by variable: its index in the trail
	explained   []bool    // by variable: the clauses behind its value are marked as core
	trail       []lit
	// The core watches of the trail before coreHead have been visited, and the
	// spare ones before spareHead, and spareIndex more in that literal's list.
	coreHead, spareHead, spareIndex int
}

func (d *database) grow(numLits int) {
	if numLits > len(d.value) {
		d.core, d.spare = extend(d.core, numLits), extend(d.spare, numLits)
		d.value, d.explained = extend(d.value, numLits), extend(d.explained, numLits/2)
		d.reason, d.position = extend(d.reason, numLits/2), extend(d.position, numLits/2)
	}
}

func (d *database) store(clause []lit) ref {
	c := ref(len(d.arena))
	d.arena = append(append(d.arena, lit(len(clause))<<flagBits), clause...)
	return c
}

func (d *database) lits(c ref) []lit { return d.arena[c+1 : c+1+ref(d.arena[c]>>flagBits)] }

func (d *database) is(c ref, flag lit) bool { return d.arena[c]&flag != 0 }

func (d *database) deactivate(c ref) { d.arena[c] &^= activeFlag }

// activate watches the two literals that were or will be the last to turn
// false, which keeps the watches right when the trail is later cut back.
func (d *database) activate(c ref) {
	d.arena[c] |= activeFlag
	lits := d.lits(c)
	if len(lits) < 2 {
		return
	}
	for i := range 2 {
		for j := i + 1; j < len(lits) && d.value[lits[i]] < 0; j++ {
			if d.value[lits[j]] >= 0 || d.position[lits[j]>>1] > d.position[lits[i]>>1] {
				lits[i], lits[j] = lits[j], lits[i]
			}
		}
	}
	d.watch(c)
}

func (d *database) watch(c ref) {
	lists := d.spare
	if d.is(c, coreFlag) {
		lists = d.core
	}
	if lits := d.lits(c); len(lits) >= 2 {
		lists[lits[0]] = append(lists[lits[0]], watch{lits[1], c})
		lists[lits[1]] = append(lists[lits[1]], watch{lits[0], c})
	}
}

func (d *database) unwatchAll() {
	for l := range d.core {
		d.core[l], d.spare[l] = d.core[l][:0], d.spare[l][:0]
	}
}

// insert activates a clause and propagates it. It returns a false clause, if any.
func (d *database) insert(c ref) ref {
	d.activate(c)
	lits := d.lits(c)
	if len(lits) == 0 || d.value[lits[0]] < 0 {
		return c
	}
	if d.value[lits[0]] == 0 && (len(lits) == 1 || d.value[lits[1]] < 0) {
		d.assign(lits[0], c)
	}
	return d.propagate()
}

// isReason reports whether a literal on the trail rests on the clause.
func (d *database) isReason(c ref) bool {
	for _, l := range d.lits(c) {
		if d.value[l] >= 0 {
			return d.value[l] > 0 && d.reason[l>>1] == c
		}
	}
	return false
}

func (d *database) assign(l lit, reason ref) {
	d.value[l], d.value[l.not()] = 1, -1
	d.reason[l>>1], d.position[l>>1] = reason, int32(len(d.trail))
	d.trail = append(d.trail, l)
}

// undo cuts the trail back to a length at which it was fully propagated.
func (d *database) undo(length int) {
	for _, l := range d.trail[length:] {
		d.value[l], d.value[l.not()] = 0, 0
		d.explained[l>>1] = false
	}
	d.trail = d.trail[:length]
	d.coreHead, d.spareHead, d.spareIndex = length, length, 0
}

// propagate returns a false clause, or 0. It turns to a spare clause only when
// the core clauses imply nothing more, which keeps the core small.
func (d *database) propagate() ref {
	for {
		var conflict ref
		switch {
		case d.coreHead < len(d.trail):
			_, conflict = d.visit(d.core, d.trail[d.coreHead].not(), 0, activeFlag|coreFlag)
			d.coreHead++
		case d.spareHead < len(d.trail):
			d.spareIndex, conflict = d.visit(d.spare, d.trail[d.spareHead].not(), d.spareIndex, activeFlag)
			if d.spareIndex == 0 {
				d.spareHead++
			}
		default:
			return 0
		}
		if conflict != 0 {
			return conflict
		}
	}
}

// visit goes through the watches of a false literal from index i on, and drops
// those whose clauses lack exactly these flags. In a spare list it stops at the
// first implication and returns the index to resume at; otherwise that is 0.
func (d *database) visit(lists [][]watch, falsified lit, i int, flags lit) (resume int, conflict ref) {
	value, arena, list := d.value, d.arena, lists[falsified]
	for i < len(list) {
		w := list[i]
		if value[w.blocker] > 0 {
			i++
			continue
		}
		if header := arena[w.clause]; header&(activeFlag|coreFlag) == flags {
			lits := arena[w.clause+1:][:header>>flagBits]
			other := lits[0] ^ lits[1] ^ falsified
			if value[other] > 0 {
				list[i].blocker = other
				i++
				continue
			}
			k := 2
			for k < len(lits) && value[lits[k]] < 0 {
				k++
			}
			if k == len(lits) {
				if value[other] < 0 {
					conflict = w.clause
					break
				}
				d.assign(other, w.clause)
				if i++; flags&coreFlag == 0 {
					resume = i
					break
				}
				continue
			}
			found := lits[k]
			if value[found] > 0 {
				list[i].blocker = found
				i++
				continue
			}
			lits[0], lits[1], lits[k] = other, found, falsified
			lists[found] = append(lists[found], watch{other, w.clause})
		}
		list[i] = list[len(list)-1]
		list = list[:len(list)-1]
	}
	lists[falsified] = lists[falsified][:len(list)]
	return resume, conflict
}
