package cdcl

import (
	"runtime/debug"
	"strconv"
)

// reserve returns s with room for well over n more entries. Memory that is
// never written costs only address space, while a large array that has to grow
// is for a time there twice.
func reserve[T any](s []T, n int) []T {
	if cap(s)-len(s) >= n {
		return s
	}
	if strconv.IntSize == 64 {
		n *= 3
	}
	return withRoom(s, n)
}

// withRoom is slices.Grow, except that it does not write the room.
func withRoom[T any](s []T, n int) []T {
	if cap(s)-len(s) >= n {
		return s
	}
	return append(make([]T, 0, len(s)+max(n, len(s)/4)), s...)
}

// freeGarbage comes before a reserve is made or drawn on. Memory that Go has
// kept from earlier arrays cannot serve a reserve, and Go would even write all
// of one that overlaps such memory, to clear it.
func (s *Solver) freeGarbage(words int) {
	const worthACollection = 1 << 19
	if s.cfg.FreeMemory && words >= worthACollection {
		debug.FreeOSMemory()
	}
}

// releaseReserves follows the making of them. One stray page that Go has kept
// since freeGarbage is enough for it to write a whole reserve.
func (s *Solver) releaseReserves() {
	if s.cfg.FreeMemory {
		releaseSpare(s.arena.words)
		releaseSpare(s.watches.pool)
	}
}

// renewReserves moves the arena and the pool before the learnt clauses fill
// them. Growing by append would leave a copy behind at each of many steps.
func (s *Solver) renewReserves() {
	const worthMoving = 1 << 17
	words, pool := len(s.arena.words), len(s.watches.pool)
	if s.cfg.FreeMemory && words >= worthMoving && (cap(s.arena.words)-words < words/2 || cap(s.watches.pool)-pool < pool/2) {
		debug.FreeOSMemory()
		s.arena.words, s.watches.pool = reserve(s.arena.words, words/2), reserve(s.watches.pool, pool/2)
		s.releaseReserves()
		debug.FreeOSMemory()
	}
}

// renewPool gives back what occurrence lists have written of the pool. It leaves the lists empty.
func (s *Solver) renewPool() {
	if room := cap(s.watches.pool); s.cfg.FreeMemory {
		s.watches.clear()
		s.watches.pool = nil
		s.freeGarbage(len(s.arena.words))
		s.watches.pool = make([]watch, 0, room)
		s.releaseReserves()
	}
}
