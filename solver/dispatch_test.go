package solver

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/check"
	"github.com/cdcl/cdcl/solver/internal/sattest"
	"github.com/cdcl/cdcl/solver/proof"
)

// dispatch solves f three times: without a proof, with each hint checked, and
// with a DRAT proof. It fails unless all agree and bring their evidence.
func dispatch(t *testing.T, f *cnf.Formula, opts Options) Result {
	t.Helper()
	solveWith := func(sink proof.Sink) Result {
		t.Helper()
		opts.Proof = sink
		result, err := Solve(t.Context(), f, opts)
		if err != nil {
			t.Fatal(err)
		}
		if result.Status == Sat && (f.FirstFalse(result.Model) >= 0 || result.Model.NumVars() != f.NumVars()) {
			t.Fatalf("%s gave a wrong model", result.Engine)
		}
		return result
	}
	var text bytes.Buffer
	hinted, drat := check.NewSink(f), proof.NewWriter(&text, proof.DRAT, f)
	plain := solveWith(nil)
	if a, b := solveWith(hinted), solveWith(drat); a.Status != plain.Status || b.Status != plain.Status || plain.Status == Unknown {
		t.Fatalf("verdicts: %v without a proof, %v with LRAT, %v with DRAT", plain.Status, a.Status, b.Status)
	}
	if plain.Status == Unsat {
		if err := hinted.Verified(); err != nil {
			t.Fatalf("LRAT of %s: %v", plain.Engine, err)
		}
		if err := drat.Flush(); err != nil {
			t.Fatal(err)
		}
		if _, err := check.Proof(t.Context(), f, &text, check.Options{}); err != nil {
			t.Fatalf("DRAT of %s: %v", plain.Engine, err)
		}
	}
	return plain
}

// mapClauses returns the formula of what change makes of a copy of each clause.
func mapClauses(f *cnf.Formula, change func([]cnf.Lit) []cnf.Lit) *cnf.Formula {
	changed := new(cnf.Formula)
	changed.Declare(f.NumVars())
	for _, clause := range f.Clauses() {
		changed.Add(change(append([]cnf.Lit(nil), clause...))...)
	}
	return changed
}

// disguise renames and negates variables, and shuffles clauses and literals.
func disguise(r *rand.Rand, f *cnf.Formula) *cnf.Formula {
	names := make([]cnf.Lit, f.NumVars()+1)
	for v, name := range r.Perm(f.NumVars()) {
		names[v+1] = cnf.Var(name + 1).Lit(r.IntN(2) == 0)
	}
	shuffled := new(cnf.Formula)
	shuffled.Declare(f.NumVars())
	for _, i := range r.Perm(f.NumClauses()) {
		shuffled.Add(f.Clause(i)...)
	}
	return mapClauses(shuffled, func(clause []cnf.Lit) []cnf.Lit {
		r.Shuffle(len(clause), func(i, j int) { clause[i], clause[j] = clause[j], clause[i] })
		for i, l := range clause {
			clause[i] = names[l.Var()] * (l / cnf.Lit(l.Var()))
		}
		return clause
	})
}

// randomHorn returns a Horn formula with repeated literals and tautologies.
func randomHorn(r *rand.Rand, numVars int) *cnf.Formula {
	return mapClauses(sattest.Random(r, numVars, r.IntN(4*numVars), 1, 4), func(clause []cnf.Lit) []cnf.Lit {
		for i, l := range clause[1:] {
			clause[i+1] = -cnf.Lit(l.Var())
		}
		return clause
	})
}

func negate(clause []cnf.Lit) []cnf.Lit {
	for i := range clause {
		clause[i] = -clause[i]
	}
	return clause
}

func TestLinearEnginesAgainstBruteForce(t *testing.T) {
	for seed := range 300 {
		r := sattest.Rand(seed)
		n := 1 + r.IntN(9)
		for _, c := range []struct {
			engine Engine
			f      *cnf.Formula
		}{
			{Horn, randomHorn(r, n)},
			{DualHorn, mapClauses(randomHorn(r, n), negate)},
			{RenamableHorn, disguise(r, randomHorn(r, n))},
			{TwoSAT, sattest.Random(r, n, r.IntN(3*n), 1+seed%2, 2)},
		} {
			want := sattest.Satisfiable(c.f)
			if got := dispatch(t, c.f, Options{Engine: c.engine}); got.Engine != c.engine || (got.Status == Sat) != want {
				t.Fatalf("seed %d: forced %s gave %v by %s", seed, c.engine, got.Status, got.Engine)
			}
			if got := dispatch(t, c.f, Options{}); got.Engine == CDCL || (got.Status == Sat) != want {
				t.Fatalf("seed %d: a %s formula gave %v by %s", seed, c.engine, got.Status, got.Engine)
			}
		}
	}
}

func TestDispatcherAgainstBruteForce(t *testing.T) {
	for seed := range 600 {
		r := sattest.Rand(seed)
		f := new(cnf.Formula)
		for range 1 + r.IntN(3) {
			f = beside(f, sattest.Random(r, 4, r.IntN(22), 2+r.IntN(2), 3))
		}
		f = disguise(r, sattest.WithUnits(f, sattest.Lits(r, f.NumVars(), r.IntN(3))))
		var opts Options
		for _, name := range dispatcherTechniques() {
			if r.IntN(4) == 0 {
				opts.Disable = append(opts.Disable, name)
			}
		}
		if got := dispatch(t, f, opts); (got.Status == Sat) != sattest.Satisfiable(f) {
			t.Fatalf("seed %d: %v by %s", seed, got.Status, got.Engine)
		}
	}
}

// beside returns the conjunction of formulas, each over variables of its own.
func beside(formulas ...*cnf.Formula) *cnf.Formula {
	all := new(cnf.Formula)
	for _, f := range formulas {
		offset := cnf.Var(all.NumVars())
		all.Append(mapClauses(f, func(clause []cnf.Lit) []cnf.Lit {
			for i, l := range clause {
				clause[i] = (l.Var() + offset).Lit(l > 0)
			}
			return clause
		}))
		all.Declare(int(offset) + f.NumVars())
	}
	return all
}

func TestPigeonholeIsCounted(t *testing.T) {
	for holes := 3; holes <= 7; holes++ {
		if got := dispatch(t, disguise(sattest.Rand(holes), sattest.Pigeonhole(holes+1, holes)), Options{}); got.Engine != Counting {
			t.Errorf("%d holes: %v by %s", holes, got.Status, got.Engine)
		}
	}
}
