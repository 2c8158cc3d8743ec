package dispatch

import (
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/core/cdcl"
	"github.com/cdcl/cdcl/solver/internal/shared/sattest"
)

// Streams of calls, with a change of the clauses now and then, against a solver without the shortcut.
func TestShortcutChangesNoVerdict(t *testing.T) {
	const vars = 60
	shortcuts := 0
	for seed := range 30 {
		r := sattest.Rand(seed)
		with, without := New(Config{}), New(Config{Disabled: []string{Dense}})
		f, scopes := sattest.Random(r, vars, 150, 3, 3), 0
		with.AddFormula(f)
		without.AddFormula(f)
		for call := range 200 {
			if call%25 == 24 {
				more, pop := sattest.Random(r, vars, 5, 2, 3), scopes > 0 && r.IntN(2) == 0
				for _, s := range []*Solver{with, without} {
					if pop {
						s.Pop()
					} else {
						s.Push()
						s.AddFormula(more)
					}
				}
				scopes = len(with.scopes)
			}
			assumed, before := sattest.Lits(r, vars, r.IntN(5)), with.core.Stats()
			got, err := with.Solve(t.Context(), cdcl.NoLimit, assumed)
			want, _ := without.Solve(t.Context(), cdcl.NoLimit, assumed)
			if err != nil || got.Status != want.Status || got.Status == Sat && CheckModel(f, assumed, got.Model) != nil {
				t.Fatalf("seed %d, call %d: got %v (%v), want %v", seed, call, got.Status, err, want.Status)
			}
			if got.Status == Sat && with.shortcut.search != nil && with.core.Stats() == before {
				shortcuts++
			}
		}
	}
	if shortcuts < 1000 {
		t.Errorf("only %d calls took the shortcut", shortcuts)
	}
}

func TestShortcutLeavesPreferencesToTheCore(t *testing.T) {
	s := New(Config{})
	s.AddFormula(sattest.Pigeonhole(6, 6))
	s.Declare(37) // in no clause, so the shortcut would make it false
	for call := range 50 {
		if call == 20 {
			if s.shortcut.search == nil {
				t.Fatal("the stream never took the shortcut")
			}
			s.Prefer(37)
		}
		got, err := s.Solve(t.Context(), cdcl.NoLimit, []cnf.Lit{cnf.Lit(1 + call%6)})
		if err != nil || got.Status != Sat || call >= 20 && !got.Model.Value(37) {
			t.Fatalf("call %d: %v (%v) with the model %v", call, got.Status, err, got.Model)
		}
	}
}

// BenchmarkShortcut times streams that it suits and that it does not, with and without it.
func BenchmarkShortcut(b *testing.B) {
	r := sattest.Rand(1)
	for _, stream := range []struct {
		name    string
		f       *cnf.Formula
		assumed int
	}{
		{"seating", sattest.Pigeonhole(18, 20), 2},
		{"loose", sattest.Random(r, 300, 700, 3, 3), 10},
		{"tight", sattest.Random(r, 200, 740, 3, 3), 4},
		{"refuted", sattest.Random(r, 100, 380, 3, 3), 20},
	} {
		calls := sattest.Random(r, stream.f.NumVars(), 500, stream.assumed, stream.assumed)
		for _, disabled := range []string{"nothing", Dense} {
			b.Run(stream.name+"/without-"+disabled, func(b *testing.B) {
				for b.Loop() {
					s := New(Config{Disabled: []string{disabled}})
					s.AddFormula(stream.f)
					for _, assumed := range calls.Clauses() {
						if _, err := s.Solve(b.Context(), cdcl.NoLimit, assumed); err != nil {
							b.Fatal(err)
						}
					}
				}
			})
		}
	}
}
