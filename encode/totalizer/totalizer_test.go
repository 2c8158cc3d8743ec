package totalizer_test

import (
	"fmt"
	"math/bits"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/encode/totalizer"
)

// sink collects a tree's clauses in a formula.
type sink struct{ cnf.Formula }

func (s *sink) Helper() cnf.Lit {
	s.Declare(s.NumVars() + 1)
	return cnf.Lit(s.NumVars())
}

func (s *sink) Clause(lits ...cnf.Lit) { s.Add(lits...) }

func Example() {
	var s sink
	tree := totalizer.New(&s, totalizer.Up, []cnf.Lit{s.Helper(), s.Helper(), s.Helper()})
	for k := 1; k <= tree.Len(); k++ {
		output, _ := tree.AtLeast(k)
		fmt.Printf("assume %d for fewer than %d: %d clauses so far\n", output.Not(), k, s.NumClauses())
	}
	// Output:
	// assume -5 for fewer than 1: 4 clauses so far
	// assume -7 for fewer than 2: 7 clauses so far
	// assume -8 for fewer than 3: 8 clauses so far
}

// After each extension, the models must pair every input with just the output
// values that the direction allows.
func TestGrowsOneBoundAtATime(t *testing.T) {
	const n = 5
	for _, direction := range []totalizer.Direction{totalizer.Up, totalizer.Down, totalizer.Both} {
		var s sink
		s.Declare(n)
		tree := totalizer.New(&s, direction, []cnf.Lit{1, 2, 3, 4, 5})
		for k := 1; k <= n; k++ {
			output, _ := tree.AtLeast(k)
			possible := possibleValues(&s.Formula, n, output)
			for inputs, got := range possible {
				reached := bits.OnesCount(uint(inputs)) >= k
				want := [2]bool{!reached || direction&totalizer.Up == 0, reached || direction&totalizer.Down == 0}
				if got != want {
					t.Fatalf("direction %d, k=%d, inputs %b: false and true are possible: %v, want %v", direction, k, inputs, got, want)
				}
			}
		}
		for _, k := range []int{-1, 0, n + 1} {
			if _, ok := tree.AtLeast(k); ok {
				t.Errorf("there is an output for k=%d", k)
			}
		}
	}
}

// possibleValues tells, for each assignment of the first n variables, whether
// some model makes output false, and whether some makes it true.
func possibleValues(f *cnf.Formula, n int, output cnf.Lit) [][2]bool {
	possible := make([][2]bool, 1<<n)
	m := cnf.NewModel(f.NumVars())
	for set := range 1 << f.NumVars() {
		for v := range f.NumVars() {
			m[v+1] = set>>v&1 == 1
		}
		if f.FirstFalse(m) < 0 {
			possible[set%(1<<n)][set>>(output-1)&1] = true
		}
	}
	return possible
}
