package cdcl

import (
	"math"
	"slices"
)

// movedWatch is a watch on its way to a list that was full.
type movedWatch struct {
	to    lit
	entry watch
}

// propagate assigns everything that unit propagation implies, and returns a
// false clause or noRef.
func (s *Solver) propagate() ref {
	conflict := noRef
	before := s.head
	for conflict == noRef && int(s.head) < len(s.lits) {
		if s.head < s.inOrderFrom {
			conflict = s.propagateOutOfOrder()
		} else {
			conflict = s.visitWatches(math.MaxUint32)
		}
		s.placeMovedWatches()
	}
	s.stats.Propagations += int64(s.head - before)
	if s.cfg.Observe != nil {
		s.observePropagation(conflict)
	}
	if s.level() == 0 {
		s.proveRoot(conflict)
	}
	return conflict
}

// propagateOutOfOrder propagates one literal that may be of a lower level than
// the current one, and gives what it implies the level of its reason.
func (s *Solver) propagateOutOfOrder() ref {
	first := len(s.lits)
	conflict := s.visitWatches(s.head + 1)
	for _, l := range s.lits[first:] {
		a := &s.vars[l.variable()]
		a.level = 0
		for _, other := range s.antecedents(a) {
			if other != l {
				a.level = max(a.level, s.levelOf(other))
			}
		}
		if a.level < s.level() {
			s.inOrderFrom = a.pos + 1
		}
	}
	return conflict
}

// placeMovedWatches does what the hot loop leaves undone because it allocates.
func (s *Solver) placeMovedWatches() {
	for _, m := range s.moved {
		s.watches.add(m.to, m.entry, false)
	}
	s.moved = s.moved[:0]
	if int(s.head) < len(s.lits) {
		s.moved = slices.Grow(s.moved, len(s.watches.longs(s.lits[s.head].not())))
	}
}

// visitWatches propagates the trail up to a position, at the current level. It
// stops early at a conflict, and when s.moved needs attention.
func (s *Solver) visitWatches(until uint32) ref {
	level := s.level()
	for s.head < min(until, uint32(len(s.lits))) && len(s.moved) == 0 {
		falsified := at(s.lits, s.head).not()
		list := at(s.watches.lists, falsified)
		if int(list.end-list.long) > cap(s.moved) {
			break
		}
		s.head++
		s.ticks += 1 + int64(list.end-list.start)/watchesPerTick

		for pos := list.start; pos < list.long; pos++ {
			w := *at(s.watches.pool, pos)
			if v := s.value(w.blocker); v == isFalse {
				return w.clause
			} else if v == unassigned {
				s.push(w.blocker, level, w.clause, falsified)
			}
		}
		if list.long != list.end {
			if conflict := s.visitLongWatches(falsified, list); conflict != noRef {
				return conflict
			}
		}
	}
	return noRef
}

// A tick stands for about one cache miss.
const watchesPerTick = 16

// push is assign for the hot loop: at the current level, and with no checks.
func (t *trail) push(l lit, level uint32, reason ref, other lit) {
	pos := uint32(len(t.lits))
	*at(t.values, l), *at(t.values, l^1) = isTrue, isFalse
	*at(t.vars, l>>1) = assignment{level, pos, reason, other}
	t.lits = t.lits[:pos+1]
	t.lits[pos] = l
}

// visitLongWatches restores the watch invariant for the long clauses that
// watch a literal which has become false.
func (s *Solver) visitLongWatches(falsified lit, list *watchList) ref {
	pool, values := s.watches.pool, s.values
	kept, conflict := list.long, noRef
	for next := kept; next < list.end; next++ {
		w := *at(pool, next)
		*at(pool, kept) = w
		kept++
		if *at(values, w.blocker) == isTrue || conflict != noRef {
			continue
		}
		s.ticks++
		lits := s.arena.lits(w.clause)
		other := lits[0] ^ lits[1] ^ falsified
		if *at(values, other) == isTrue {
			at(pool, kept-1).blocker = other
			continue
		}
		clauseInfo := s.arena.info(w.clause)
		if pos := findNonFalse(values, lits, clauseInfo.resume()); pos != 0 {
			replacement := lits[pos]
			s.arena.setInfo(w.clause, clauseInfo.withResume(pos))
			lits[0], lits[1], lits[pos] = other, replacement, falsified
			kept--
			s.moveWatch(replacement, watch{other, w.clause})
			continue
		}
		switch {
		case w.clause == s.ignored:
		case *at(values, other) == isFalse:
			conflict = w.clause
		default:
			s.push(other, s.level(), w.clause, noLit)
		}
	}
	list.end = kept
	return conflict
}

// findNonFalse returns the position of an unwatched literal that is not false,
// or 0. Going round from where the last search ended keeps long clauses from
// costing quadratic time (Gent, 2013).
func findNonFalse(values []value, lits []lit, resume uint32) uint32 {
	for pos := resume; pos < uint32(len(lits)); pos++ {
		if *at(values, lits[pos]) != isFalse {
			return pos
		}
	}
	for pos := uint32(2); pos < resume; pos++ {
		if *at(values, lits[pos]) != isFalse {
			return pos
		}
	}
	return 0
}

func (s *Solver) moveWatch(to lit, entry watch) {
	s.ticks++
	if list := at(s.watches.lists, to); list.end < list.limit {
		*at(s.watches.pool, list.end) = entry
		list.end++
	} else {
		s.moved = append(s.moved, movedWatch{to, entry})
	}
}
