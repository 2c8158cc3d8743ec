package counting

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/core/cdcl"
	"github.com/cdcl/cdcl/solver/internal/shared/derive"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// Adders and modulo totalizers do not propagate that a hole is full until every
// seat has a value. So here the pigeons are found first, and a hole is the seats
// around a connected set of helper variables. Its room is guessed from whole
// assignments, and only if the rooms fall short does a search confirm them (bound.go).

// FindOpaque is [Find] for holes whose encoding propagation cannot follow.
func FindOpaque(ctx context.Context, index *occur.Propagator) *Shortage {
	// The longest clauses may be those that leave no hole empty, or a parity's.
	const lengthsTried = 3
	var present []bool
	for _, clause := range index.Clauses() {
		for len(present) <= len(clause) {
			present = append(present, false)
		}
		present[len(clause)] = true
	}
	pigeonOf := make([]int32, occur.Slots(index.F))
	for length, tried := len(present)-1, 0; length >= 3 && tried < lengthsTried; length-- {
		if !present[length] {
			continue
		}
		tried++
		clear(pigeonOf)
		o := opaqueFinder{index: index, pigeonOf: pigeonOf, limit: index.Work + 1<<16 + int64(index.F.NumLits()/8)}
		if !o.findPigeons(length) || !o.findHoles(ctx) {
			continue
		}
		if s, _ := o.match(index); s != nil && s.confirmBySearch(ctx) {
			return s
		}
	}
	return nil
}

type opaqueFinder struct {
	layout
	index    *occur.Propagator
	pigeonOf []int32 // by slot, counted from 1
	limit    int64   // on index.Work
}

func (o *opaqueFinder) isHelper(l cnf.Lit) bool {
	return o.pigeonOf[unit.Slot(l)]|o.pigeonOf[unit.Slot(-l)] == 0
}

// findPigeons takes the clauses up to a length that are too long to be a gate's,
// or else of just that length. It reports false if they share a variable, or are a small part of the formula.
func (o *opaqueFinder) findPigeons(longest int) bool {
	const longerThanGates, leastPigeons, maxHelpersPerSeat = 5, 7, 16
	seats := 0
	for i, clause := range o.index.Clauses() {
		if len(clause) > longest || len(clause) < min(longest, longerThanGates) {
			continue
		}
		if o.index.Work > o.limit {
			return false
		}
		if len(clause) < longerThanGates && o.meetAgain(i) {
			continue
		}
		for _, l := range clause {
			if !o.isHelper(l) {
				return false
			}
			o.pigeonOf[unit.Slot(l)] = int32(len(o.pigeons) + 1)
		}
		o.pigeons, seats = append(o.pigeons, i), seats+len(clause)
	}
	helpers := o.index.F.NumVars() - seats
	return len(o.pigeons) >= leastPigeons && 0 < helpers && helpers/maxHelpersPerSeat <= seats
}

// meetAgain reports whether another clause has this one's first literal and
// second variable, as those of a parity or a carry do.
func (o *opaqueFinder) meetAgain(clause int) bool {
	lits := o.index.F.Clause(clause)
	others := o.index.Occurrences(lits[0])
	o.index.Work += int64(len(others))
	return slices.ContainsFunc(others, func(i uint32) bool {
		return int(i) != clause && slices.ContainsFunc(o.index.F.Clause(int(i)), func(l cnf.Lit) bool { return l.Var() == lits[1].Var() })
	})
}

// findHoles gives each seat a hole, and reports whether there is one of this kind.
func (o *opaqueFinder) findHoles(ctx context.Context) bool {
	const baseWork, workPerLit, sample = 1 << 21, 30, 3
	var candidates []hole
	for _, clauses := range o.circuits() {
		if seats := o.seatsIn(clauses); len(seats) >= 3 {
			candidates = append(candidates, hole{seats: seats, circuit: clauses})
		}
	}
	o.limit = o.index.Work + baseWork + workPerLit*int64(o.index.F.NumLits())
	if !slices.ContainsFunc(candidates[:min(sample, len(candidates))], func(h hole) bool { return o.isOpaque(h) && o.guessRoom(ctx, h) > 0 }) {
		return false
	}
	housed := make([]bool, occur.Slots(o.index.F))
	for _, h := range candidates {
		if slices.ContainsFunc(h.seats, func(s seat) bool { return housed[unit.Slot(s.lit)] }) {
			continue
		}
		if h.room = o.guessRoom(ctx, h); o.exhausted(ctx) {
			return false
		}
		if h.room > 0 {
			for _, s := range h.seats {
				housed[unit.Slot(s.lit)] = true
			}
			o.holes = append(o.holes, h)
		}
	}
	found := len(o.holes) > 0
	for pigeon, clause := range o.pigeons {
		for _, l := range o.index.F.Clause(clause) {
			if !housed[unit.Slot(l)] {
				o.holes = append(o.holes, hole{seats: []seat{{l, pigeon}}, room: 1})
			}
		}
	}
	return found
}

// circuits groups the clauses that are connected through variables other than
// seats. It leaves out those that have only seats.
func (o *opaqueFinder) circuits() [][]int32 {
	f := o.index.F
	sets := occur.NewSets(f.NumVars() + 1)
	for _, clause := range o.index.Clauses() {
		if first := slices.IndexFunc(clause, o.isHelper); first >= 0 {
			for _, l := range clause[first+1:] {
				if o.isHelper(l) {
					sets.Union(int(clause[first].Var()), int(l.Var()))
				}
			}
		}
	}
	var circuits [][]int32
	number := make([]int, len(sets))
	for i, clause := range o.index.Clauses() {
		if first := slices.IndexFunc(clause, o.isHelper); first >= 0 {
			leader := sets.Find(int(clause[first].Var()))
			if number[leader] == 0 {
				circuits = append(circuits, nil)
				number[leader] = len(circuits)
			}
			circuits[number[leader]-1] = append(circuits[number[leader]-1], int32(i))
		}
	}
	return circuits
}

// seatsIn returns the seats that the clauses name, by pigeon, or none if a pigeon has two of them.
func (o *opaqueFinder) seatsIn(clauses []int32) []seat {
	var seats []seat
	for _, i := range clauses {
		for _, l := range o.index.F.Clause(int(i)) {
			for _, l := range [2]cnf.Lit{l, -l} {
				if pigeon := o.pigeonOf[unit.Slot(l)]; pigeon != 0 {
					seats = append(seats, seat{l, int(pigeon - 1)})
				}
			}
		}
	}
	slices.SortFunc(seats, func(a, b seat) int { return a.pigeon - b.pigeon })
	seats = slices.Compact(seats)
	for i := 1; i < len(seats); i++ {
		if seats[i].pigeon == seats[i-1].pigeon {
			return nil
		}
	}
	return seats
}

func (o *opaqueFinder) exhausted(ctx context.Context) bool {
	return o.index.Work > o.limit || ctx.Err() != nil
}

// isOpaque reports whether filling the hole, in an order unlike the encoder's,
// fails to make the other seats false.
func (o *opaqueFinder) isOpaque(h hole) bool {
	defer o.index.Undo(0)
	closed := false
	for _, i := range rand.New(rand.NewPCG(0, uint64(h.seats[0].lit))).Perm(len(h.seats)) {
		if l := h.seats[i].lit; o.index.Values.Of(l) < 0 {
			closed = true
		} else if closed || !o.index.Try(l) {
			return true
		}
	}
	return !closed
}

// guessRoom returns how many of the seats, from the first on, can be taken while the rest are not.
// It returns 0 if that is all of them, or none.
func (o *opaqueFinder) guessRoom(ctx context.Context, h hole) int {
	const conflicts = 100
	f := new(cnf.Formula)
	for _, i := range h.circuit {
		f.Add(o.index.F.Clause(int(i))...)
	}
	core, room := bareCore(nil), 0
	core.AddFormula(ctx, f, 0)
	assumed := make([]cnf.Lit, len(h.seats))
	for i, s := range h.seats {
		assumed[i] = s.lit
	}
	if o.index.Work += int64(f.NumLits() + f.NumVars()); core.Solve(ctx, assumed, conflicts) == cdcl.Sat {
		return 0
	}
	assumed = derive.Negated(assumed)
	// The first number that fits need not be 1, since a hole may have a lower bound too.
	for i := 0; i < len(assumed) && !o.exhausted(ctx); i++ {
		assumed[i] = -assumed[i]
		if o.index.Work += int64(f.NumLits()); core.Solve(ctx, assumed, conflicts) == cdcl.Sat {
			room = i + 1
		} else if room > 0 {
			break
		}
	}
	return room
}
