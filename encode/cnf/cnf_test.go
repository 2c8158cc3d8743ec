package cnf_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
)

func Example() {
	var f cnf.Formula
	f.Add(1, 2)  // x1 or x2
	f.Add(-1, 3) // x1 implies x3

	model := cnf.NewModel(f.NumVars())
	model[1] = true
	fmt.Println(model.Lits(), "breaks", f.Clause(f.FirstFalse(model)))
	// Output: [1 -2 -3] breaks [-1 3]
}

func TestFormulaKeepsClausesAsGiven(t *testing.T) {
	want := [][]cnf.Lit{{2, 2, -2}, {}, {-7}}
	var f, appended cnf.Formula
	for _, clause := range want {
		f.Add(clause...)
	}
	f.Declare(9)
	appended.Append(&f)
	clone := f.Clone()
	f.Reset()
	f.Add(1, 1, 1)
	for _, g := range []*cnf.Formula{clone, &appended} {
		if g.NumVars() != 9 || g.NumClauses() != 3 || g.NumLits() != 4 {
			t.Errorf("%d variables, %d clauses, %d literals", g.NumVars(), g.NumClauses(), g.NumLits())
		}
		for i, clause := range g.Clauses() {
			if !slices.Equal(clause, want[i]) || !slices.Equal(g.Clause(i), want[i]) {
				t.Errorf("clause %d is %v, want %v", i, clause, want[i])
			}
		}
	}
}

func TestFormulaRefusesInvalidLiterals(t *testing.T) {
	for _, l := range []cnf.Lit{0, cnf.MaxVar + 1, -cnf.MaxVar - 1, math.MinInt32} {
		var f, appended cnf.Formula
		f.Add(5, l)
		appended.Append(&f)
		if f.Err() == nil || appended.Err() == nil || f.NumClauses() != 0 || f.NumVars() != 0 {
			t.Errorf("literal %d gave error %v and %d clauses", l, f.Err(), f.NumClauses())
		}
	}
}

func TestUncoveredVariablesAreFalse(t *testing.T) {
	m := cnf.Model{false, true}
	objective := cnf.Objective{Terms: []cnf.Term{{Lit: 1, Weight: 2}, {Lit: 5, Weight: 30}, {Lit: -5, Weight: 400}}, Offset: -1}
	if got := objective.Value(m); got != 401 {
		t.Errorf("the objective is %d, want 401", got)
	}
}
