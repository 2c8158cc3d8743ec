package counting

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// A method is a way to find the hole around a seat. Each sees encodings that the
// one before misses, and is more easily misled.
type method int

const (
	byImplication method = iota // at most one, by binary clauses through helper variables
	byPropagation               // at most one, by all that unit propagation shows
	byCapacity                  // at most k, over the seats that share clauses or helpers
)

// A finder grows layouts outwards from a seed pigeon: a seat leads to its hole,
// and the hole's other seats to their pigeons. That tells pigeons from holes
// even where both are written as "exactly one".
type finder struct {
	ctx    context.Context
	index  *occur.Propagator
	f      *cnf.Formula
	effort int64
	limit  int64 // on index.Work; it rises as holes are found
	loan   int64 // by how much the search for one hole may pass it
	credit int64 // by how much it may still rise, over all methods

	implied unit.Lists[uint32] // by slot: those that binary clauses make true
	longest []int32            // by slot: the length of its longest clause

	// trusted says that the layout has earned without credit. falseHopes counts those before it that did.
	trusted    bool
	falseHopes int

	method     method
	lastSeeds  [][]int32
	seedLength int
	layout
	room             int     // in all its holes
	pigeonOf, holeOf []int32 // by slot, counted from 1
	marks            occur.Marks
	rivalBuffer      []cnf.Lit
	queue            []int
}

func newFinder(ctx context.Context, index *occur.Propagator, effort int64) *finder {
	n := occur.Slots(index.F)
	f := &finder{ctx: ctx, index: index, f: index.F, effort: effort, implied: unit.NewLists[uint32](n), longest: make([]int32, n)}
	for _, clause := range f.index.Clauses() {
		for _, l := range clause {
			i := unit.Slot(l)
			f.longest[i] = max(f.longest[i], int32(len(clause)))
			if len(clause) == 2 {
				f.implied.Count(i ^ 1)
			}
		}
	}
	f.implied.Allocate()
	for _, clause := range f.index.Clauses() {
		if len(clause) == 2 {
			a, b := unit.Slot(clause[0]), unit.Slot(clause[1])
			f.implied.Put(a^1, uint32(b))
			f.implied.Put(b^1, uint32(a))
		}
	}
	f.implied.Finish(ctx)
	size := int64(f.f.NumLits())
	f.loan = effort * (size/16 + min(4*size, 1<<17))
	f.credit = effort * (4*size + min(128*size, 1<<21))
	f.pigeonOf, f.holeOf, f.marks = make([]int32, n), make([]int32, n), occur.NewMarks(n)
	return f
}

func (f *finder) spend(work int) { f.index.Work += int64(work) }
func (f *finder) tired() bool    { return f.ctx.Err() != nil || f.index.Work > f.limit }

// exhausted cuts short the search for one hole, which may borrow from what it would earn.
func (f *finder) exhausted() bool { return f.index.Work > f.limit+f.loan || f.ctx.Err() != nil }

func (f *finder) isMarked(l cnf.Lit) bool { return f.marks.Has(unit.Slot(l)) }

func (f *finder) markAll(lits []cnf.Lit) {
	for _, l := range lits {
		f.marks.Add(unit.Slot(l))
	}
}

// renew starts a new budget.
func (f *finder) renew() {
	const baseWork = 3000
	f.limit = f.index.Work + f.effort*int64(baseWork+f.f.NumLits()/64)
}

// search offers layouts to accept until it takes one.
func (f *finder) search(accept func(*layout) bool) {
	_ = f.searchBy(byImplication, accept) || f.searchBy(byPropagation, accept) || f.searchBy(byCapacity, accept)
}

// searchBy tries the longest seeds first. The second length gets a budget of its
// own, since the longest clauses may be those that leave no hole empty.
func (f *finder) searchBy(m method, accept func(*layout) bool) bool {
	const lengthsWithBudget = 2
	f.method, f.falseHopes = m, 0
	wasPigeon := make([]bool, f.f.NumClauses())
	for i, seeds := range f.seeds() {
		if i < lengthsWithBudget {
			f.renew()
		}
		for _, seed := range seeds {
			if f.tired() {
				break
			}
			if wasPigeon[seed] {
				continue
			}
			if f.grow(int(seed)) && accept(&f.layout) {
				return true
			}
			for _, clause := range f.pigeons {
				wasPigeon[clause] = true
			}
			f.reset()
		}
	}
	return false
}

// seeds returns the clauses that could be pigeons, by falling length.
func (f *finder) seeds() [][]int32 {
	const shortest = 3
	if f.method == byPropagation {
		return f.lastSeeds
	}
	var byLength [][]int32
	for i, clause := range f.index.Clauses() {
		if (len(clause) >= shortest || f.effort > 1 && f.method == byImplication) && f.allContested(clause) {
			for len(byLength) <= len(clause) {
				byLength = append(byLength, nil)
			}
			byLength[len(clause)] = append(byLength[len(clause)], int32(i))
		}
	}
	f.lastSeeds = slices.DeleteFunc(byLength, func(seeds []int32) bool { return seeds == nil })
	slices.Reverse(f.lastSeeds)
	return f.lastSeeds
}

// allContested reports whether every literal of the clause may have rivals. A
// pigeon with a seat of its own is never short of room.
func (f *finder) allContested(clause []cnf.Lit) bool {
	for _, l := range clause {
		if f.method == byCapacity {
			if len(f.index.Occurrences(-l)) < len(f.index.Occurrences(l)) {
				return false
			}
		} else if len(f.implied.Of(unit.Slot(l))) == 0 {
			return false
		}
	}
	return true
}

func (f *finder) reset() {
	for _, clause := range f.pigeons {
		for _, l := range f.f.Clause(clause) {
			f.pigeonOf[unit.Slot(l)], f.holeOf[unit.Slot(l)] = 0, 0
		}
	}
	if f.trusted {
		f.falseHopes++
	}
	f.layout, f.room, f.trusted = layout{}, 0, false
}

// grow builds the layout around a seed, and reports whether it is worth matching.
func (f *finder) grow(seed int) bool {
	f.seedLength = len(f.f.Clause(seed))
	f.addPigeon(seed)
	for pigeon := 0; pigeon < len(f.pigeons); pigeon++ {
		for _, l := range f.f.Clause(f.pigeons[pigeon]) {
			if f.holeOf[unit.Slot(l)] != 0 {
				continue
			}
			if f.tired() {
				return f.giveOwnHoles()
			}
			if !f.house(seat{l, pigeon}) && pigeon == 0 {
				return false
			}
		}
	}
	return true
}

// giveOwnHoles finishes a layout at no cost, since what it has may be enough.
func (f *finder) giveOwnHoles() bool {
	for pigeon, clause := range f.pigeons {
		for _, l := range f.f.Clause(clause) {
			if f.holeOf[unit.Slot(l)] == 0 {
				f.holes = append(f.holes, hole{seats: []seat{{l, pigeon}}, room: 1})
				break // one is enough to keep the pigeon out of any shortage
			}
		}
	}
	return true
}

func (f *finder) addPigeon(clause int) {
	f.pigeons = append(f.pigeons, clause)
	for _, l := range f.f.Clause(clause) {
		f.pigeonOf[unit.Slot(l)] = int32(len(f.pigeons))
	}
}

func (f *finder) pigeon(l cnf.Lit) int { return int(f.pigeonOf[unit.Slot(l)]) - 1 }

// house puts a seat into a hole, and reports whether that is shared with other pigeons.
func (f *finder) house(s seat) bool {
	if f.method == byCapacity {
		members := f.neighbours(s)
		if room, ok := f.guessRoom(members); ok {
			return f.addHole(members, room)
		}
		return f.addHole(members[:1], 1)
	}
	rivals := slices.Clone(f.rivals(s.lit))
	if f.joinHole(s, rivals) {
		return true
	}
	rivals = slices.DeleteFunc(rivals, func(l cnf.Lit) bool {
		return f.holeOf[unit.Slot(l)] != 0 || f.pigeon(l) == s.pigeon
	})
	return f.addHole(f.largestClique(s.lit, rivals), 1)
}

// joinHole puts a seat into a hole where it excludes all seats of other pigeons.
// f.marks holds the slots of its rivals.
func (f *finder) joinHole(s seat, rivals []cnf.Lit) bool {
	for _, rival := range rivals {
		number := f.holeOf[unit.Slot(rival)]
		if number == 0 || f.pigeon(rival) == s.pigeon {
			continue
		}
		h := &f.holes[number-1]
		if !slices.ContainsFunc(h.seats, func(other seat) bool {
			f.spend(1)
			return other.pigeon != s.pigeon && !f.isMarked(other.lit)
		}) {
			h.seats, f.holeOf[unit.Slot(s.lit)] = append(h.seats, s), number
			f.draw(priceOf(len(h.seats)) / int64(len(h.seats)))
			return true
		}
	}
	return false
}

// addHole makes a hole of those members that have or can get a pigeon.
func (f *finder) addHole(members []cnf.Lit, room int) (shared bool) {
	f.marks.Clear()
	f.markAll(members)
	h := hole{room: room}
	for _, l := range members {
		if f.pigeon(l) >= 0 || f.adopt(l) {
			h.seats = append(h.seats, seat{l, f.pigeon(l)})
			f.holeOf[unit.Slot(l)] = int32(len(f.holes) + 1)
		}
	}
	f.holes, f.room = append(f.holes, h), f.room+min(room, len(h.seats))
	if len(h.seats) > room {
		f.earn(h)
	}
	return len(h.seats) > room
}

// earn raises the budget for a new hole, by about what the dearest encodings make
// it cost to find. A layout with room to spare is heading nowhere, and earns
// nothing. One that every further such hole brings closer to a shortage needs no credit,
// until a few of those have come to nothing.
func (f *finder) earn(h hole) {
	const spare, maxFalseHopes = 4, 3
	switch size := len(h.seats); {
	case size >= len(f.pigeons) && len(f.pigeons) > f.seedLength*h.room && len(f.holes) <= f.seedLength && f.falseHopes < maxFalseHopes:
		f.limit, f.trusted = f.limit+priceOf(size)*int64(h.room), true
	case f.room <= len(f.pigeons)+spare:
		f.draw(priceOf(size) * int64(h.room))
	}
}

func priceOf(size int) int64 {
	const workPerPair = 24
	if size <= 2 {
		return 0
	}
	return workPerPair * int64(size) * int64(size)
}

func (f *finder) draw(work int64) {
	work = min(work, f.credit)
	f.limit, f.credit = f.limit+work, f.credit-work
}

// adopt makes a pigeon of a clause that holds l: the one that lies least in the
// hole whose members are in f.marks, and then the longest.
func (f *finder) adopt(l cnf.Lit) bool {
	best, bestInside, bestLength := occur.None, 1, 1
	for _, i := range f.index.Occurrences(l) {
		clause := f.f.Clause(int(i))
		f.spend(len(clause))
		if slices.ContainsFunc(clause, func(l cnf.Lit) bool { return f.pigeon(l) >= 0 }) || !f.allContested(clause) {
			continue
		}
		inside := 0
		for _, l := range clause {
			if f.isMarked(l) {
				inside++
			}
		}
		if int64(inside)*int64(bestLength) < int64(bestInside)*int64(len(clause)) {
			best, bestInside, bestLength = int(i), inside, len(clause)
		}
	}
	if best != occur.None {
		f.addPigeon(best)
	}
	return best != occur.None
}
