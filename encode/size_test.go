package encode

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
)

// sample returns, for each family, the constraint whose size the manual gives.
func sample(b *Builder, f family) Constraint {
	if f == integerFamily {
		return LessOrEqual(b.Int("x", 0, 99).Plus(b.Int("y", 0, 99)), b.Int("z", 0, 99))
	}
	lits := bools(b, 100)
	if f != weightedFamily {
		return AtMost(map[family]int{atMostOneFamily: 1, cardinalityFamily: 30}[f], lits...)
	}
	terms := make([]cnf.Term, len(lits))
	for i, l := range lits {
		terms[i] = cnf.Term{Lit: l, Weight: int64(i + 1)}
	}
	return LessOrEqual(Weighted(terms...), Const(200))
}

func TestManualGivesTheSizes(t *testing.T) {
	manual, err := os.ReadFile("../docs/encodings.md")
	if err != nil {
		t.Fatal(err)
	}
	for f := range familyCount {
		for _, e := range f.members() {
			b := NewBuilder(t.Context(), Options{Encodings: []Encoding{e}})
			b.Require(sample(b, f))
			p := mustProblem(t, b)
			_, rest, _ := strings.Cut(string(manual), "\n| `"+string(e)+"` |")
			row, _, _ := strings.Cut(rest, "\n")
			if want := fmt.Sprintf("| %d | %d |", p.CNF.NumVars()-len(p.Vars), p.CNF.NumClauses()); !strings.Contains(row, want) {
				t.Errorf("the row of %s lacks its helpers and clauses, %s", e, want)
			}
		}
	}
}

func BenchmarkEncodings(b *testing.B) {
	for f := range familyCount {
		for _, e := range f.members() {
			b.Run(string(e), func(b *testing.B) {
				clauses := 0
				for b.Loop() {
					builder := NewBuilder(b.Context(), Options{Encodings: []Encoding{e}})
					for builder.formula.NumClauses() < 1_000_000 {
						builder.Require(sample(builder, f))
					}
					clauses += mustProblem(b, builder).CNF.NumClauses()
				}
				b.ReportMetric(float64(clauses)/b.Elapsed().Seconds()/1e6, "Mclauses/s")
			})
		}
	}
}
