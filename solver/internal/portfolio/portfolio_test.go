package portfolio

import (
	"bytes"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/check"
	"github.com/cdcl/cdcl/solver/internal/cdcl"
	"github.com/cdcl/cdcl/solver/internal/sattest"
	"github.com/cdcl/cdcl/solver/proof"
)

func hardEnoughToShare(seed int) *cnf.Formula {
	switch r := sattest.Rand(seed); seed % 3 {
	case 0:
		return sattest.Random(r, 120, 530, 3, 3)
	case 1:
		return sattest.Pigeonhole(7, 6)
	default:
		return sattest.Miter(r, 12, 200, seed%2 == 0)
	}
}

func TestModelsAndProofsHoldWithAnyNumberOfThreads(t *testing.T) {
	for seed := range 60 {
		f := hardEnoughToShare(seed)
		var text bytes.Buffer
		w := proof.NewWriter(&text, []proof.Format{proof.DRAT, proof.LRAT}[seed/3%2], f)
		p := New(cdcl.Config{Seed: uint64(seed), Eager: true, Proof: w}, 2+seed%5)
		p.AddFormula(t.Context(), f, 0)
		if p.Solve(t.Context(), nil, cdcl.NoLimit) == cdcl.Sat {
			if i := f.FirstFalse(p.Model(f.NumVars())); i >= 0 {
				t.Fatalf("seed %d: the model makes clause %d false", seed, i+1)
			}
			continue
		}
		if err := w.Flush(); err != nil {
			t.Fatal(err)
		}
		if _, err := check.Proof(t.Context(), f, &text, check.Options{}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestIncrementalCallsAgreeWithOneCore(t *testing.T) {
	for seed := range 20 {
		r, cfg := sattest.Rand(seed), cdcl.Config{Eager: true, Incremental: true}
		f := sattest.Random(r, 90, 340, 3, 3)
		p, single, loaded := New(cfg, 3), cdcl.New(cfg), 0
		for range 10 {
			f.Add(sattest.Lits(r, 95, 3)...)
			p.AddFormula(t.Context(), f, loaded)
			loaded = single.AddFormula(t.Context(), f, loaded)
			assumptions := sattest.Lits(r, 90, 3)
			status := p.Solve(t.Context(), assumptions, cdcl.NoLimit)
			switch {
			case status != single.Solve(t.Context(), assumptions, cdcl.NoLimit):
				t.Fatalf("seed %d: the portfolio's status %d is not one core's", seed, status)
			case status == cdcl.Sat && sattest.WithUnits(f, assumptions).FirstFalse(p.Model(f.NumVars())) >= 0:
				t.Fatalf("seed %d: the model is wrong", seed)
			case status == cdcl.Unsat && single.Solve(t.Context(), p.Failed(), cdcl.NoLimit) != cdcl.Unsat:
				t.Fatalf("seed %d: the failed assumptions %v can hold", seed, p.Failed())
			}
		}
	}
}

func TestACoreFinishesSoonerWithAnothersClauses(t *testing.T) {
	f := sattest.Random(sattest.Rand(1), 150, 720, 3, 3)
	conflictsOfSecond := func(firstRuns bool) int64 {
		p := New(cdcl.Config{}, 2)
		p.AddFormula(t.Context(), f, 0)
		if first := p.members[0]; firstRuns {
			p.run(t.Context(), first, nil, cdcl.NoLimit)
			first.Trade()
		}
		if p.run(t.Context(), p.members[1], nil, cdcl.NoLimit) != cdcl.Unsat {
			t.Fatal("the formula should be unsatisfiable")
		}
		return p.members[1].core.Stats().Conflicts
	}
	if alone, helped := conflictsOfSecond(false), conflictsOfSecond(true); helped >= alone {
		t.Errorf("%d conflicts with the other's clauses, %d without", helped, alone)
	}
}
