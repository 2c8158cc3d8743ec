package cdcl

import (
	"iter"
	"math"
)

// A queue orders variables by when they were last moved to its front (VMTF;
// Biere and Fröhlich, 2015). Stamps grow towards the front, and every variable
// in front of the cursor is assigned.
type queue struct {
	links         []link // by variable
	stamps        []uint32
	front, cursor variable
	clock         uint32
}

type link struct{ older, newer variable }

func (q *queue) reset() {
	*q = queue{links: q.links[:0], stamps: q.stamps[:0], front: noVariable, cursor: noVariable}
}

func (q *queue) reserve(n int) { q.links, q.stamps = withRoom(q.links, n), withRoom(q.stamps, n) }

// grow adds an unassigned variable at the front.
func (q *queue) grow() {
	q.links, q.stamps = append(q.links, link{}), append(q.stamps, 0)
	q.pushFront(variable(len(q.links) - 1))
	q.rewind()
}

// rewind makes no assumption about which variables are assigned.
func (q *queue) rewind() { q.cursor = q.front }

func (q *queue) pushFront(v variable) {
	if q.clock == math.MaxUint32 {
		q.restamp()
	}
	q.clock++
	q.links[v], q.stamps[v] = link{q.front, noVariable}, q.clock
	if q.front != noVariable {
		q.links[q.front].newer = v
	}
	q.front = v
}

func (q *queue) restamp() {
	q.clock = uint32(len(q.links))
	stamp := q.clock
	for v := range q.newestFirst() {
		q.stamps[v] = stamp
		stamp--
	}
}

// moveToFront needs a rewind afterwards unless v is assigned.
func (q *queue) moveToFront(v variable) {
	if v == q.front {
		return
	}
	l := q.links[v]
	if q.cursor == v {
		q.cursor = l.newer
	}
	q.links[l.newer].older = l.older
	if l.older != noVariable {
		q.links[l.older].newer = l.newer
	}
	q.pushFront(v)
}

// putOldestFirst orders the variables by number, the lowest at the front.
func (q *queue) putOldestFirst() {
	for v := len(q.links) - 1; v >= 0; v-- {
		q.moveToFront(variable(v))
	}
	q.rewind()
}

// release tells the queue that the literals are being unassigned.
func (q *queue) release(lits []lit) {
	if len(lits) == 0 {
		return
	}
	newest := uint64(q.stamps[q.cursor])<<32 | uint64(q.cursor)
	for _, l := range lits {
		newest = max(newest, uint64(*at(q.stamps, l.variable()))<<32|uint64(l.variable()))
	}
	q.cursor = variable(newest)
}

// next returns the frontmost unassigned variable. There must be one.
func (q *queue) next(values []value) variable {
	v := q.cursor
	for values[v.lit()] != unassigned {
		v = q.links[v].older
	}
	q.cursor = v
	return v
}

func (q *queue) newestFirst() iter.Seq[variable] {
	return func(yield func(variable) bool) {
		for v := q.front; v != noVariable && yield(v); {
			v = q.links[v].older
		}
	}
}
