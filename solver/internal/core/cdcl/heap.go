package cdcl

import "math"

// A heap orders variables by score, highest first. Every variable has a
// score, whether or not it is in the heap.
type heap struct {
	entries []heapEntry
	scores  []float64 // by variable
	pos     []uint32  // by variable: its index in entries, or absent
}

// heapEntry repeats the score so that sifting reads one array.
type heapEntry struct {
	score float64
	v     variable
}

const absent = math.MaxUint32

func (h *heap) reset() { *h = heap{h.entries[:0], h.scores[:0], h.pos[:0]} }

// newHeap returns an empty heap for n variables with score 0.
func newHeap(n int) heap {
	h := heap{make([]heapEntry, 0, n), make([]float64, 0, n+n/4), make([]uint32, 0, n+n/4)}
	for range n {
		h.grow(0)
	}
	return h
}

func (h *heap) reserve(n int) { h.scores, h.pos = withRoom(h.scores, n), withRoom(h.pos, n) }

// grow makes room for one more variable, which is not yet in the heap.
func (h *heap) grow(score float64) {
	h.scores = append(h.scores, score)
	h.pos = append(h.pos, absent)
}

func (h *heap) empty() bool              { return len(h.entries) == 0 }
func (h *heap) top() variable            { return h.entries[0].v }
func (h *heap) contains(v variable) bool { return *at(h.pos, v) != absent }

func (h *heap) push(v variable) {
	h.entries = append(h.entries, heapEntry{})
	h.siftUp(uint32(len(h.entries)-1), heapEntry{h.scores[v], v})
}

func (h *heap) pop() variable {
	v, last := h.top(), h.entries[len(h.entries)-1]
	h.entries = h.entries[:len(h.entries)-1]
	h.pos[v] = absent
	if last.v != v {
		h.siftDown(0, last)
	}
	return v
}

func (h *heap) setScore(v variable, score float64) {
	old := h.scores[v]
	h.scores[v] = score
	switch pos := h.pos[v]; {
	case pos == absent:
	case score > old:
		h.siftUp(pos, heapEntry{score, v})
	default:
		h.siftDown(pos, heapEntry{score, v})
	}
}

// scale multiplies all scores by a positive factor, which keeps their order.
func (h *heap) scale(factor float64) {
	for v := range h.scores {
		h.scores[v] *= factor
	}
	for i := range h.entries {
		h.entries[i].score *= factor
	}
}

func (h *heap) place(pos uint32, e heapEntry) {
	*at(h.entries, pos) = e
	*at(h.pos, e.v) = pos
}

func (h *heap) siftUp(pos uint32, e heapEntry) {
	for pos > 0 {
		parent := (pos - 1) / 2
		above := *at(h.entries, parent)
		if above.score >= e.score {
			break
		}
		h.place(pos, above)
		pos = parent
	}
	h.place(pos, e)
}

func (h *heap) siftDown(pos uint32, e heapEntry) {
	n := uint32(len(h.entries))
	for child := 2*pos + 1; child < n; child = 2*pos + 1 {
		if child+1 < n {
			child += oneIf(at(h.entries, child+1).score > at(h.entries, child).score)
		}
		below := *at(h.entries, child)
		if below.score <= e.score {
			break
		}
		h.place(pos, below)
		pos = child
	}
	h.place(pos, e)
}

// oneIf compiles to no branch, which pays where the outcome is a coin toss.
func oneIf(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}
