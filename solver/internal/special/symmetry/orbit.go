package symmetry

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// A candidate is a set of literals of one colour, which symmetries may exchange.
type candidate struct {
	lits   []cnf.Lit
	clause int // that holds them all, or occur.None
}

// An orbit is a literal with symmetries that take it to others.
type orbit struct {
	leader cnf.Lit
	swaps  []*swap
	clause int // that holds the leader and its partners, or occur.None

	candidates int   // the literals that looked like the leader, and itself
	work       int64 // of finding the swaps
}

// touched returns how many clauses the swaps move, in all.
func (o *orbit) touched() int {
	n := 0
	for _, s := range o.swaps {
		n += len(s.clauses)
	}
	return n
}

// candidatesPerKind limits the colours that are tried within clauses, and outside them.
const candidatesPerKind = 3

// inClauses returns the best candidates within clauses. A whole clause fixes its
// leader, and goes first. Then comes the largest, the one that leaves the least of
// its clause, and the one whose leader constrains most. In a graph, that grows a
// clique from the vertex of highest degree.
func inClauses(index *occur.Propagator, colours []uint64) []candidate {
	type ranked struct {
		clause, size, length int
		fixing               int // the size, if it is that of the whole clause
		colour               uint64
		weight               float64
	}
	better := func(a, b ranked) int {
		return cmp.Or(b.fixing-a.fixing, b.size-a.size, a.length-b.length, cmp.Compare(b.weight, a.weight), a.clause-b.clause)
	}
	best := map[uint64]ranked{}
	var buffer []uint64
	for i, clause := range index.Clauses() {
		buffer = buffer[:0]
		for _, l := range clause {
			buffer = append(buffer, colours[unit.Slot(l)])
		}
		colour, size := commonest(buffer)
		if size < 2 {
			continue
		}
		r := ranked{clause: i, size: size, length: len(clause), colour: colour}
		if size == len(clause) && size > 2 {
			r.fixing = size
		}
		old, known := best[colour]
		if r.weight = old.weight; !known { // literals of one colour weigh the same
			r.weight = weight(index, clause[slices.IndexFunc(clause, func(l cnf.Lit) bool { return colours[unit.Slot(l)] == colour })])
		}
		if !known || better(r, old) < 0 {
			best[colour] = r
		}
	}
	var found []candidate
	for _, r := range slices.SortedFunc(maps.Values(best), better)[:min(len(best), candidatesPerKind)] {
		lits := slices.DeleteFunc(slices.Clone(index.F.Clause(r.clause)), func(l cnf.Lit) bool { return colours[unit.Slot(l)] != r.colour })
		found = append(found, candidate{lits, r.clause})
	}
	return found
}

// commonest sorts the colours and returns the one that occurs most, with its count.
func commonest(colours []uint64) (colour uint64, count int) {
	slices.Sort(colours)
	for start, end := 0, 0; start < len(colours); start = end {
		for end < len(colours) && colours[end] == colours[start] {
			end++
		}
		if end-start > count {
			colour, count = colours[start], end-start
		}
	}
	return colour, count
}

// weight measures how much making l true constrains, as Jeroslow and Wang do.
func weight(index *occur.Propagator, l cnf.Lit) float64 {
	sum := 0.0
	for _, i := range index.Occurrences(-l) {
		sum += math.Ldexp(1, -len(index.F.Clause(int(i))))
	}
	return sum
}

// anywhere returns the colours of the literals that constrain most, as candidates.
func anywhere(index *occur.Propagator, colours []uint64) []candidate {
	const maxLits = 64
	classes := map[uint64][]cnf.Lit{}
	for slot := 2; slot < len(colours); slot++ {
		if class := classes[colours[slot]]; len(class) < maxLits {
			classes[colours[slot]] = append(class, occur.LitAt(slot))
		}
	}
	var found []candidate
	for _, lits := range classes {
		if len(lits) > 1 && len(index.Occurrences(-lits[0])) > 0 {
			found = append(found, candidate{lits, occur.None})
		}
	}
	slices.SortFunc(found, func(a, b candidate) int {
		return cmp.Or(len(index.Occurrences(-b.lits[0]))-len(index.Occurrences(-a.lits[0])), cmp.Compare(a.lits[0], b.lits[0]))
	})
	found = found[:min(len(found), candidatesPerKind)]
	for _, c := range found {
		// A symmetry that negates the leader fixes its value outright, so it goes first.
		if colours[unit.Slot(c.lits[0])] == colours[unit.Slot(-c.lits[0])] {
			c.lits[1] = -c.lits[0]
		}
	}
	return found
}
