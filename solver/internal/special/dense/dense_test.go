package dense

import (
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/sattest"
)

func TestFindAgreesWithBruteForce(t *testing.T) {
	found, refuted := 0, 0
	for seed := range 600 {
		r := sattest.Rand(seed)
		vars := 1 + r.IntN(11)
		f := sattest.Random(r, vars, r.IntN(4*vars), 1+min(1, r.IntN(8)), 2+r.IntN(4))
		// Spread over several words, with variables between that no clause names.
		stride, spread := cnf.Lit(1+r.IntN(3)*r.IntN(20)), new(cnf.Formula)
		spread.Declare(vars * int(stride))
		for _, clause := range f.Clauses() {
			spread.Add(times(clause, stride)...)
		}
		s := New(t.Context(), spread)
		if s == nil {
			if sattest.Satisfiable(f) {
				t.Fatalf("seed %d: a satisfiable formula is refused", seed)
			}
			continue
		}
		for range 6 {
			assumed := sattest.Lits(r, vars, r.IntN(4))
			model := s.Find(times(assumed, stride), 1<<24)
			if want := sattest.Satisfiable(f, assumed...); want != (model != nil) {
				t.Fatalf("seed %d, assuming %v: satisfiable is %v, but the model is %v", seed, assumed, want, model)
			}
			if model == nil {
				refuted++
				continue
			}
			found++
			if sattest.WithUnits(spread, times(assumed, stride)).FirstFalse(model) >= 0 {
				t.Fatalf("seed %d, assuming %v: %v is no model", seed, assumed, model)
			}
		}
	}
	if min(found, refuted) < 500 {
		t.Errorf("%d calls had a model and %d had none", found, refuted)
	}
}

func times(lits []cnf.Lit, factor cnf.Lit) (product []cnf.Lit) {
	for _, l := range lits {
		product = append(product, l*factor)
	}
	return product
}

func TestFindKeepsToItsBudget(t *testing.T) {
	s := New(t.Context(), sattest.Pigeonhole(12, 11))
	if model := s.Find(nil, 5000); model != nil || s.Cost() < 5000 || s.Cost() > 5500 {
		t.Errorf("got %v at a cost of %d", model, s.Cost())
	}
}
