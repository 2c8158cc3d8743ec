// Package gauss recovers XOR constraints from clauses and eliminates over GF(2).
package gauss

import (
	"context"
	"math/bits"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/halt"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// maxLength is the longest XOR that is recovered; it takes half a million clauses.
const maxLength = 20

// An equation says that an odd number of its variables is true, or an even one.
type equation struct {
	vars []cnf.Var // ascending
	odd  bool
}

// An xor is an equation with the clauses that state it.
type xor struct {
	equation
	// clauses is indexed by signs: bit i is set if variable i is negated. The
	// last variable's sign follows from the others.
	clauses []int32
}

// A System is the XOR constraints that a formula spells out.
type System struct {
	ctx     context.Context
	f       *cnf.Formula
	xors    []xor
	covered []bool // by clause: an XOR implies it
	count   int    // of covered clauses
}

// Len returns the number of XOR constraints of two or more variables.
func (s *System) Len() int {
	n := 0
	for _, x := range s.xors {
		if len(x.vars) > 1 {
			n++
		}
	}
	return n
}

// Dominates reports whether XORs of three or more variables make up enough of
// the formula for a Rewrite to be worth looking for. A large formula needs more.
func (s *System) Dominates() bool {
	const large = 100_000
	lits := 0
	for _, x := range s.xors {
		if len(x.vars) > 2 {
			lits += len(x.vars) * len(x.clauses)
		}
	}
	return lits >= s.f.NumLits()/4 && (s.f.NumLits() < large || lits >= s.f.NumLits()/4*3)
}

// Longest returns the number of variables in the longest of them.
func (s *System) Longest() int {
	longest := 0
	for _, x := range s.xors {
		if len(x.vars) > max(longest, 1) {
			longest = len(x.vars)
		}
	}
	return longest
}

// FirstOther returns the index of the first clause outside every XOR, or -1.
func (s *System) FirstOther() int { return slices.Index(s.covered, false) }

// A candidate is a clause with the number of those that have its variables and the parity of its signs.
type candidate struct{ clause, group int32 }

// Recover finds the XOR constraints of which a formula holds every clause. The
// propagator stands for its formula, whatever it has assigned.
func Recover(index *occur.Propagator) *System {
	f := index.F
	s := &System{ctx: index.Context(), f: f, covered: make([]bool, f.NumClauses())}
	candidates, count := s.candidates(index.Clean)
	groups := unit.Collect(s.ctx, count, func(put func(int, uint32)) {
		for _, c := range candidates {
			put(int(c.group), uint32(c.clause))
		}
	})
	s.xors = make([]xor, 0, count)
	for number := range count {
		halt.Every(s.ctx, number)
		s.collect(groups.Of(number))
	}
	return s
}

func clausesOfXOR(length int) int { return 1 << max(length-1, 0) }

// candidates returns the clauses whose key is frequent enough, by a table of
// saturating counts, which spares sorting the rest. Groups are numbered as they
// first occur, so the XORs keep the formula's order.
func (s *System) candidates(clean bool) (found []candidate, groups int) {
	const saturated = 255
	counts := make([]uint8, 4<<bits.Len(uint(s.f.NumClauses())))
	mask := uint32(len(counts) - 1)
	cells, needs := make([]uint32, s.f.NumClauses()), make([]uint8, s.f.NumClauses())
	var cleaner occur.Cleaner
	for i, clause := range halt.Clauses(s.ctx, s.f) {
		if !clean {
			var live bool
			if clause, live = cleaner.Clean(clause, nil); !live {
				s.cover(int32(i))
				continue
			}
		}
		if len(clause) <= maxLength {
			cells[i], needs[i] = uint32(keyOf(clause))&mask, uint8(min(clausesOfXOR(len(clause)), saturated))
			counts[cells[i]] = min(counts[cells[i]], saturated-1) + 1
		}
	}
	frequent := cells[:0] // it never overtakes the reading
	for i, cell := range cells {
		if needs[i] != 0 && counts[cell] >= needs[i] {
			frequent = append(frequent, uint32(i))
		}
	}
	found = make([]candidate, len(frequent))
	numbers := make(map[uint64]int32, len(frequent)/4)
	for n, i := range frequent {
		halt.Every(s.ctx, n)
		clause, _ := cleaner.Clean(s.f.Clause(int(i)), nil)
		key := keyOf(clause)
		number, known := numbers[key]
		if !known {
			number = int32(len(numbers))
			numbers[key] = number
		}
		found[n] = candidate{int32(i), number}
	}
	return found, len(numbers)
}

func keyOf(clause []cnf.Lit) uint64 {
	var sum uint64
	var signs cnf.Lit
	for _, l := range clause {
		v := uint64(unit.Slot(l)>>1) * 0x9e3779b97f4a7c15
		sum += v ^ v>>29
		signs ^= l
	}
	return occur.Mix(sum + uint64(uint32(signs)>>31))
}

func (s *System) cover(clause int32) {
	if !s.covered[clause] {
		s.covered[clause] = true
		s.count++
	}
}

// collect adds the XOR of the group's first clause if the group has all its clauses.
func (s *System) collect(group []uint32) {
	var cleaner occur.Cleaner
	first, _ := cleaner.Clean(s.f.Clause(int(group[0])), nil)
	if len(group) < clausesOfXOR(len(first)) {
		return
	}
	x := xor{equation{make([]cnf.Var, len(first)), true}, slices.Repeat([]int32{-1}, clausesOfXOR(len(first)))}
	for i, l := range first {
		x.vars[i] = l.Var()
		x.odd = x.odd != (l < 0) // the clause forbids the assignment that makes each literal false
	}
	slices.Sort(x.vars)
	for _, c := range group {
		clause, _ := cleaner.Clean(s.f.Clause(int(c)), nil)
		signs, ok := x.signsOf(clause)
		if !ok {
			return // two keys collided
		}
		x.clauses[signs&(len(x.clauses)-1)] = int32(c)
	}
	if slices.Contains(x.clauses, -1) {
		return
	}
	s.xors = append(s.xors, x)
	for _, c := range group {
		s.cover(int32(c))
	}
}

// signsOf returns a bit for each negated variable, or false if the clause is not one of e's.
func (e equation) signsOf(clause []cnf.Lit) (int, bool) {
	signs := 0
	for _, l := range clause {
		i, found := slices.BinarySearch(e.vars, l.Var())
		if !found {
			return 0, false
		}
		if l < 0 {
			signs |= 1 << i
		}
	}
	return signs, len(clause) == len(e.vars) && (bits.OnesCount(uint(signs))%2 == 0) == e.odd
}

// satisfy flips the pivot, one of e's variables, if m does not satisfy e.
func (e equation) satisfy(m cnf.Model, pivot cnf.Var) {
	wrong := e.odd
	for _, v := range e.vars {
		wrong = wrong != m[v]
	}
	m[pivot] = m[pivot] != wrong
}
