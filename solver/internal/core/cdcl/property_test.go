package cdcl

import (
	"bytes"
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/check"
	"github.com/cdcl/cdcl/solver/internal/shared/sattest"
	"github.com/cdcl/cdcl/solver/proof"
)

var (
	rounds    = flag.Int("rounds", 600, "the number of seeds that each property test runs")
	firstSeed = flag.Int("first-seed", 0, "the first of those seeds")
)

func forEachSeed(t *testing.T, test func(seed int, r *rand.Rand)) {
	seed := *firstSeed
	defer func() {
		if seed < *firstSeed+*rounds {
			t.Logf("stopped at -first-seed %d", seed)
		}
	}()
	for ; seed < *firstSeed+*rounds; seed++ {
		test(seed, sattest.Rand(seed))
	}
}

// randomConfig has schedules short enough for every technique to fire on small formulas.
func randomConfig(r *rand.Rand) Config {
	cfg := Config{Checked: true, Seed: r.Uint64(), Eager: r.IntN(10) > 0, Mode: Mode(r.IntN(4)), StartFalse: r.IntN(2) == 0}
	cfg.FreeMemory = cfg.Seed%2 == 0
	cfg.Disabled = Technique(r.Uint32()&r.Uint32()) & AllTechniques
	if r.IntN(4) == 0 {
		cfg.Decide, cfg.Restart = Decide(r.IntN(6)), Restart(r.IntN(5))
		cfg.RandomEvery, cfg.NoForget = r.IntN(2)*5, r.IntN(2) == 0
	}
	return cfg
}

// mixedFormula draws from families that give each technique something to do.
func mixedFormula(r *rand.Rand) *cnf.Formula {
	switch n := 20 + r.IntN(50); r.IntN(5) {
	case 0:
		return sattest.Random(r, n, n*43/10, 3, 3)
	case 1:
		return sattest.Random(r, n, n*4, 2, 5)
	case 2:
		f := sattest.Pigeonhole(6+r.IntN(2), 6)
		f.Append(sattest.Random(r, 40, r.IntN(30), 2, 4))
		return f
	case 3:
		f := sattest.Miter(r, 8, n, true)
		f.Append(sattest.Random(r, f.NumVars(), n, 3, 4))
		return f
	default:
		return sattest.Miter(r, 6+r.IntN(6), n, r.IntN(3) == 0)
	}
}

// solveChecked decides f and fails the test unless the evidence holds.
func solveChecked(t *testing.T, f *cnf.Formula, cfg Config, drat bool) (*Solver, Status) {
	t.Helper()
	var text bytes.Buffer
	writer, sink := proof.NewWriter(&text, proof.DRAT, f), check.NewSink(f)
	if cfg.Proof = sink; drat {
		cfg.Proof = writer
	}
	s := New(cfg)
	s.AddFormula(t.Context(), f, 0)
	status := s.Solve(t.Context(), nil, NoLimit)
	err := s.Err()
	switch {
	case err != nil:
	case status == Sat:
		if i := f.FirstFalse(s.Model(f.NumVars())); i >= 0 {
			t.Fatalf("the model makes clause %d false", i+1)
		}
	case drat:
		if err = writer.Flush(); err == nil {
			_, err = check.Proof(t.Context(), f, &text, check.Options{})
		}
	default:
		err = sink.Verified()
	}
	if err != nil {
		t.Fatalf("status %d under %+v: %v", status, cfg, err)
	}
	return s, status
}

func TestAgreesWithBruteForce(t *testing.T) {
	forEachSeed(t, func(seed int, r *rand.Rand) {
		n := 1 + r.IntN(10)
		f := sattest.Random(r, n, r.IntN(6*n), min(seed%20, 1+seed%3), 4)
		if _, status := solveChecked(t, f, randomConfig(r), seed%2 == 0); (status == Sat) != sattest.Satisfiable(f) {
			t.Fatalf("status %d is wrong", status)
		}
	})
}

func TestEveryTechniqueKeepsModelsAndProofs(t *testing.T) {
	var successes [numTechniques]int64
	forEachSeed(t, func(seed int, r *rand.Rand) {
		cfg := randomConfig(r)
		s, _ := solveChecked(t, mixedFormula(r), cfg, seed%3 == 0)
		for i, name := range TechniqueNames() {
			n := s.Successes(1 << i)
			if n > 0 && cfg.Disabled&(1<<i) != 0 {
				t.Fatalf("%s ran while it was switched off", name)
			}
			successes[i] += min(n, 1)
		}
	})
	for i, name := range TechniqueNames() {
		if successes[i] < 5 {
			t.Errorf("%s fired in only %d runs", name, successes[i])
		}
	}
}

func TestProofsDoNotChangeTheSearch(t *testing.T) {
	for seed := range 60 {
		r := sattest.Rand(seed)
		f, cfg := mixedFormula(r), randomConfig(r)
		plain := New(cfg)
		plain.AddFormula(t.Context(), f, 0)
		plain.Solve(t.Context(), nil, NoLimit)
		if proved, _ := solveChecked(t, f, cfg, seed%2 == 0); proved.Stats() != plain.Stats() {
			t.Fatalf("seed %d: %+v with a proof, %+v without", seed, proved.Stats(), plain.Stats())
		}
	}
}

// Random call sequences. A model proves itself, and a set of failed
// assumptions is refuted again by a fresh solver, with a checked proof.
func TestIncrementalCalls(t *testing.T) {
	forEachSeed(t, func(_ int, r *rand.Rand) {
		whole, cfg := mixedFormula(r), randomConfig(r)
		whole.Append(sattest.Random(r, whole.NumVars()+3, 10, 1, 3))
		cfg.Incremental, cfg.Proof = true, check.NewSink(whole)
		s, given := New(cfg), new(cnf.Formula)
		given.Declare(whole.NumVars())
		for next := 0; next < whole.NumClauses(); {
			first, left := next, whole.NumClauses()-next
			for end := next + 1 + left/2 + r.IntN(left-left/2); next < end; next++ {
				given.Add(whole.Clause(next)...)
			}
			s.AddFormula(t.Context(), given, first)
			var assumptions []cnf.Lit
			for range 1 + r.IntN(3) {
				assumptions = append(assumptions[:r.IntN(len(assumptions)+1)], sattest.Lits(r, whole.NumVars(), r.IntN(4))...)
				s.Prefer(sattest.Lits(r, whole.NumVars(), 1)[0])
				s.Solve(t.Context(), assumptions, int64(r.IntN(5)))
				checkCall(t, s, given, assumptions)
			}
		}
	})
}

func checkCall(t *testing.T, s *Solver, given *cnf.Formula, assumptions []cnf.Lit) {
	t.Helper()
	switch s.Solve(t.Context(), assumptions, NoLimit) {
	case Sat:
		if i := sattest.WithUnits(given, assumptions).FirstFalse(s.Model(given.NumVars())); i >= 0 {
			t.Fatalf("the model makes clause %d of %d false", i+1, given.NumClauses())
		}
	case Unsat:
		for _, l := range s.Failed() {
			if !slices.Contains(assumptions, l) {
				t.Fatalf("%d failed, but only %v were assumed", l, assumptions)
			}
		}
		if _, status := solveChecked(t, sattest.WithUnits(given, s.Failed()), Config{}, false); status != Unsat {
			t.Fatalf("the failed assumptions %v can hold", s.Failed())
		}
	default:
		t.Fatalf("no answer: %v", s.Err())
	}
}
