package cdcl

import "slices"

// A watch stands for a clause in the list of one of its literals. The blocker
// is another literal of the clause: while it is true, the clause need not be
// read. For a binary clause that is the whole story.
type watch struct {
	blocker lit
	clause  ref
}

// watchList is one literal's region of the pool: binary clauses in
// [start,long), longer ones in [long,end), and room to grow in [end,limit).
type watchList struct {
	start, long, end, limit uint32
}

// watches holds a list of clauses for each literal, all in one pool.
//
// During search each clause is in the lists of its first two literals, and the
// invariant is: once propagation is done, a clause with a false watched
// literal has a true literal, assigned no later than the end of that false
// literal's decision level. So backtracking never has to move a watch (Moskewicz et
// al., "Chaff", 2001).
//
// Simplification borrows the same pool for full occurrence lists.
type watches struct {
	lists []watchList
	pool  []watch
	holes int      // entries of the pool that belong to no list
	order []uint64 // scratch space of defragment
}

// The slices below are valid until the next add, to any list.

func (w *watches) of(l lit) []watch       { return w.pool[w.lists[l].start:w.lists[l].end] }
func (w *watches) binaries(l lit) []watch { return w.pool[w.lists[l].start:w.lists[l].long] }
func (w *watches) longs(l lit) []watch    { return w.pool[w.lists[l].long:w.lists[l].end] }

func (w *watches) add(l lit, entry watch, binary bool) {
	list := &w.lists[l]
	if list.end == list.limit {
		w.relocate(list)
	}
	pos := list.end
	list.end++
	if binary {
		w.pool[pos] = w.pool[list.long]
		pos = list.long
		list.long++
	}
	w.pool[pos] = entry
}

// relocate moves a full list to the end of the pool, with room to grow.
func (w *watches) relocate(list *watchList) {
	size := list.end - list.start
	room := size + size/2 + 4
	if w.holes > len(w.pool)/5+len(w.lists) {
		w.defragment()
	}
	start := uint32(len(w.pool))
	w.pool = slices.Grow(w.pool, int(room))[:start+room]
	copy(w.pool[start:], w.pool[list.start:list.end])
	w.holes += int(list.limit - list.start)
	*list = watchList{start, start + list.long - list.start, start + size, start + room}
}

// defragment slides the lists together, in place, and trims their spare room.
func (w *watches) defragment() {
	w.order = slices.Grow(w.order[:0], len(w.lists))
	for l, list := range w.lists {
		w.order = append(w.order, uint64(list.start)<<32|uint64(l))
	}
	slices.Sort(w.order)
	to := uint32(0)
	for _, key := range w.order {
		list := &w.lists[uint32(key)]
		size := uint32(copy(w.pool[to:], w.pool[list.start:list.end]))
		room := min(list.limit-list.start, size+size/2+2)
		*list = watchList{to, to + list.long - list.start, to + size, to + room}
		to += room
	}
	w.pool, w.holes = w.pool[:to], 0
}

// release empties a list, and gives up its room.
func (w *watches) release(l lit) {
	list := &w.lists[l]
	w.holes += int(list.limit - list.start)
	list.long, list.end, list.limit = list.start, list.start, list.start
}

// remove takes a clause out of a list that holds it.
func (w *watches) remove(l lit, c ref) {
	list := &w.lists[l]
	pos := list.start
	for w.pool[pos].clause != c {
		pos++
	}
	if pos < list.long {
		list.long--
	}
	copy(w.pool[pos:], w.pool[pos+1:list.end])
	list.end--
}

// filter keeps the entries of a list whose clause passes the test.
func (w *watches) filter(l lit, keep func(ref) bool) {
	list := &w.lists[l]
	to, long := list.start, list.start
	for pos := list.start; pos < list.end; pos++ {
		if entry := w.pool[pos]; keep(entry.clause) {
			w.pool[to] = entry
			to++
			if pos < list.long {
				long = to
			}
		}
	}
	list.long, list.end = long, to
}

// To fill all lists at once: clear, expect each entry, layOut, then add each.

func (w *watches) clear()       { clear(w.lists) }
func (w *watches) expect(l lit) { w.lists[l].limit++ }

func (w *watches) layOut() {
	total := uint32(0)
	for l := range w.lists {
		room := w.lists[l].limit
		room += room/4 + 1
		w.lists[l] = watchList{total, total, total, total + room}
		total += room
	}
	if cap(w.pool) < int(total) {
		w.pool = reserve([]watch(nil), int(total))
	}
	w.pool, w.holes = w.pool[:total], 0
}
