package resolution_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cdcl/cdcl/cmd/internal/proving"
	"github.com/cdcl/cdcl/cmd/internal/resolution"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
	"github.com/cdcl/cdcl/solver/proof"
)

func asSet(clause []cnf.Lit) []cnf.Lit { return slices.Compact(slices.Sorted(slices.Values(clause))) }

func without(clause []cnf.Lit, l cnf.Lit) []cnf.Lit {
	return slices.DeleteFunc(slices.Clone(clause), func(m cnf.Lit) bool { return m == l })
}

// verify holds the steps to the definition of a refutation with no step to spare.
func verify(t *testing.T, f *cnf.Formula, steps []resolution.Step) {
	t.Helper()
	used := map[int]bool{len(steps): true}
	for i, s := range steps {
		var want []cnf.Lit
		if s.Given > 0 {
			want = f.Clause(s.Given - 1)
		} else {
			a, b := steps[:i][s.Parents[0]-1].Clause, steps[:i][s.Parents[1]-1].Clause
			pivot := s.Pivot.Lit(slices.Contains(a, cnf.Lit(s.Pivot)))
			if !slices.Contains(a, pivot) || !slices.Contains(b, -pivot) {
				t.Fatalf("step %d: %v and %v do not clash on %d", i+1, a, b, s.Pivot)
			}
			want = slices.Concat(without(a, pivot), without(b, -pivot))
			used[s.Parents[0]], used[s.Parents[1]] = true, true
		}
		if !slices.Equal(asSet(s.Clause), asSet(want)) {
			t.Fatalf("step %d is %v, want %v", i+1, s.Clause, want)
		}
	}
	if len(steps[len(steps)-1].Clause) > 0 || len(used) != len(steps) {
		t.Fatalf("%d of %d steps lead to %v", len(used), len(steps), steps[len(steps)-1].Clause)
	}
}

func TestEveryEngineGivesARefutation(t *testing.T) {
	engines := map[solver.Engine]int{}
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 0))
		f, vars, width := &cnf.Formula{}, 2+random.IntN(25), 2+random.IntN(2)
		for range 6 * vars {
			clause := make([]cnf.Lit, width-random.IntN(10)/9*random.IntN(width))
			for i := range clause {
				clause[i] = cnf.Var(1 + random.IntN(vars)).Lit(random.IntN(2) == 0)
			}
			f.Add(clause...)
		}
		var opts solver.Options
		recorder := proving.AttachResolution(&opts, f)
		result, err := solver.Solve(t.Context(), f, opts)
		if err != nil {
			t.Fatal(err)
		}
		steps, err := recorder.Steps(t.Context())
		if result.Status == solver.Sat && errors.Is(err, resolution.ErrNoRefutation) {
			continue
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		verify(t, f, steps)
		engines[result.Engine]++
	}
	if engines[solver.CDCL] == 0 || engines[solver.TwoSAT] == 0 {
		t.Errorf("too few engines were tried: %v", engines)
	}
}

func TestLemmaThatIsWeakerThanItsChain(t *testing.T) {
	f := &cnf.Formula{}
	for _, clause := range [][]cnf.Lit{{1, 2}, {3, 4}, {1, -2, 1}, {-1}, {-3}} {
		f.Add(clause...)
	}
	r := resolution.NewRecorder(f)
	weak := r.Add([]cnf.Lit{1, 3}, []proof.ID{2, 1, 3})
	r.Add(nil, []proof.ID{4, weak, 5})
	steps, err := r.Steps(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	err = resolution.Write(&text, steps, func(v cnf.Var) string { return []string{"", "A", ""}[v] })
	want := `1. A∨#2    given, clause 1
2. A∨¬#2   given, clause 3
3. ¬A      given, clause 4
4. A       from 1 and 2 on #2
5. □       from 3 and 4 on A
`
	if err != nil || text.String() != want {
		t.Errorf("got %v and\n%s", err, &text)
	}
}

func TestRefusals(t *testing.T) {
	f := &cnf.Formula{}
	f.Add(1, 2)
	long := make([]proof.ID, resolution.MaxSize/10)
	for want, record := range map[string]func(*resolution.Recorder){
		"does not follow": func(r *resolution.Recorder) { r.Add(nil, []proof.ID{1}) },
		"new variables":   func(r *resolution.Recorder) { r.NewVar() },
		"too long": func(r *resolution.Recorder) {
			for range 10 {
				r.Add([]cnf.Lit{1}, long)
			}
			r.Add(nil, nil)
		},
	} {
		r := resolution.NewRecorder(f)
		record(r)
		if _, err := r.Steps(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
