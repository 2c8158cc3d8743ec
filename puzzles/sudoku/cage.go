package sudoku

import (
	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
)

// maxCombinations is the most sets of values that a cage lists one by one.
// No cage of a 9×9 grid has more than 12.
const maxCombinations = 200

// addCage speaks of the set of values in the cage, not of their order.
func (e *encoder) addCage(cage Cage) {
	e.Group(e.cageName(cage))
	present := make([]cnf.Lit, e.Side)
	for i := range present {
		lits := e.places(cage.Cells, i+1)
		e.Require(encode.AtMost(1, lits...))
		if cage.Sum != 0 {
			present[i] = e.Reify(encode.AtLeast(1, lits...))
		}
	}
	if cage.Sum == 0 {
		return
	}
	sets := combinations(nil, 0, e.Side, len(cage.Cells), cage.Sum)
	if len(sets) <= maxCombinations {
		e.addOneOf(sets, present)
		return
	}
	terms := make([]encode.Int, len(present))
	for i, l := range present {
		terms[i] = encode.Indicator(l).Times(int64(i + 1))
	}
	e.Require(encode.Exactly(len(cage.Cells), present...), encode.Equal(encode.Sum(terms...), encode.Const(int64(cage.Sum))))
}

// addOneOf requires the values that are present to be one of the sets. A value
// is ruled in or out as soon as all the sets that are left agree on it.
func (e *encoder) addOneOf(sets []uint64, present []cnf.Lit) {
	chosen := make([]cnf.Lit, len(sets))
	for i := range chosen {
		chosen[i] = e.Helper()
	}
	for v, l := range present {
		with, without := []cnf.Lit{-l}, []cnf.Lit{l}
		for i, set := range sets {
			if set>>v&1 == 1 {
				e.Clause(-chosen[i], l)
				with = append(with, chosen[i])
			} else {
				e.Clause(-chosen[i], -l)
				without = append(without, chosen[i])
			}
		}
		e.Clause(with...)
		e.Clause(without...)
	}
}

// combinations appends each way to extend a set by count different values up to
// top that add up to sum. Value v is bit v-1. It stops once they are too many.
func combinations(sets []uint64, set uint64, top, count, sum int) []uint64 {
	least, most := count*(count+1)/2, count*(2*top-count+1)/2
	switch {
	case count > top || sum < least || sum > most || len(sets) > maxCombinations:
		return sets
	case count == 0:
		return append(sets, set)
	}
	sets = combinations(sets, set|1<<(top-1), top-1, count-1, sum-top)
	return combinations(sets, set, top-1, count, sum)
}
