// Package gauss recovers XOR constraints from clauses and eliminates over GF(2).
package gauss

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/occur"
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

// Clauses returns the number of clauses that belong to them.
func (s *System) Clauses() int { return s.count }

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

// A candidate is a clause with a hash of its variables and the parity of its signs.
type candidate struct {
	key    uint64
	clause int32
	length int32
}

// Recover finds the XOR constraints of which f holds every clause.
func Recover(f *cnf.Formula) *System {
	s := &System{f: f, covered: make([]bool, f.NumClauses())}
	candidates := s.candidates()
	slices.SortFunc(candidates, func(a, b candidate) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return int(a.clause - b.clause)
	})
	for start, end := 0, 0; start < len(candidates); start = end {
		for end < len(candidates) && candidates[end].key == candidates[start].key {
			end++
		}
		if end-start >= clausesOfXOR(int(candidates[start].length)) {
			s.collect(candidates[start:end])
		}
	}
	slices.SortFunc(s.xors, func(a, b xor) int { return int(a.clauses[0] - b.clauses[0]) })
	return s
}

func clausesOfXOR(length int) int { return 1 << max(length-1, 0) }

// candidates returns the clauses whose key is frequent enough, by a table of
// saturating counts. That spares sorting the rest.
func (s *System) candidates() []candidate {
	const saturated = 255
	counts := make([]uint8, 2<<bits.Len(uint(s.f.NumClauses())))
	mask := uint64(len(counts) - 1)
	var cleaner occur.Cleaner
	for i, clause := range s.f.Clauses() {
		clause, live := cleaner.Clean(clause, nil)
		if !live {
			s.cover(int32(i))
		} else if count := &counts[keyOf(clause)&mask]; *count < saturated {
			*count++
		}
	}
	var found []candidate
	for i, clause := range s.f.Clauses() {
		if clause, live := cleaner.Clean(clause, nil); live && len(clause) <= maxLength {
			if key := keyOf(clause); int(counts[key&mask]) >= min(clausesOfXOR(len(clause)), saturated) {
				found = append(found, candidate{key, int32(i), int32(len(clause))})
			}
		}
	}
	return found
}

func keyOf(clause []cnf.Lit) uint64 {
	var sum uint64
	var signs cnf.Lit
	for _, l := range clause {
		sum += occur.Mix(uint64(l.Var()))
		signs ^= l
	}
	return sum ^ uint64(uint32(signs)>>31)
}

func (s *System) cover(clause int32) {
	s.covered[clause] = true
	s.count++
}

// collect adds the XOR of the group's first clause if the group has all its clauses.
func (s *System) collect(group []candidate) {
	var cleaner occur.Cleaner
	first, _ := cleaner.Clean(s.f.Clause(int(group[0].clause)), nil)
	x := xor{equation{make([]cnf.Var, len(first)), true}, slices.Repeat([]int32{-1}, clausesOfXOR(len(first)))}
	for i, l := range first {
		x.vars[i] = l.Var()
		x.odd = x.odd != (l < 0) // the clause forbids the assignment that makes each literal false
	}
	slices.Sort(x.vars)
	for _, c := range group {
		clause, _ := cleaner.Clean(s.f.Clause(int(c.clause)), nil)
		signs, ok := x.signsOf(clause)
		if !ok {
			return // two keys collided
		}
		x.clauses[signs&(len(x.clauses)-1)] = c.clause
	}
	if slices.Contains(x.clauses, -1) {
		return
	}
	s.xors = append(s.xors, x)
	for _, c := range group {
		s.cover(c.clause)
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
