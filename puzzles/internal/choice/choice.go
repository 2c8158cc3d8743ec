// Package choice decodes puzzles in which each item picks one of several numbers.
package choice

import (
	"slices"
	"strconv"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
)

// Decode splits vars evenly among the items, and returns which of its variables
// holds for each, counted from 1, or 0 for none. The values are called name[1], name[2]…
func Decode(m cnf.Model, vars []cnf.Var, items int, name string) (values []encode.Value, picks []int) {
	values, picks = make([]encode.Value, items), make([]int, items)
	for i := range items {
		options := len(vars) / items
		own := vars[i*options : (i+1)*options]
		picks[i] = Pick(m, own)
		values[i] = encode.Value{Name: name + "[" + strconv.Itoa(i+1) + "]", Value: int64(picks[i]), Vars: own}
	}
	return values, picks
}

// Pick returns the first of the variables that holds, counted from 1, or 0 for none.
func Pick(m cnf.Model, vars []cnf.Var) int {
	pick := 0
	for i, v := range slices.Backward(vars) { // with no exit for the processor to guess
		if int(v) < len(m) {
			holds := m[v]
			if holds {
				pick = i + 1
			}
		}
	}
	return pick
}

// Numbers returns the picks of an answer that Decode made, or nil for nil.
func Numbers(answer *encode.Answer) (picks []int) {
	if answer == nil {
		return nil
	}
	for _, v := range answer.Values {
		n, _ := v.Value.(int64)
		picks = append(picks, int(n))
	}
	return picks
}
