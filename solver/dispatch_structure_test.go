package solver

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/check"
	"github.com/cdcl/cdcl/solver/internal/dispatch"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/part"
	"github.com/cdcl/cdcl/solver/internal/shared/sattest"
	"github.com/cdcl/cdcl/solver/internal/special/symmetry"
)

var atMostOneEncodings = []encode.Encoding{encode.Pairwise, encode.Sequential, encode.Commander, encode.Product, encode.Bimander}

// refutedBy checks that an engine refutes a disguise of f without search.
func refutedBy(t *testing.T, engine Engine, name string, f *cnf.Formula) {
	t.Helper()
	f = disguise(sattest.Rand(f.NumLits()), f)
	// A miss would otherwise show as a search that never ends.
	if plan, err := dispatch.Plan(t.Context(), f, dispatch.Config{}); err != nil || Engine(plan.Engine) != engine {
		t.Errorf("%s would go to %s, not %s (%v)", name, plan.Engine, engine, err)
	} else if got := solveThrice(t, f, Options{}); got.Status != Unsat || got.Engine != engine {
		t.Errorf("%s: %v by %s", name, got.Status, got.Engine)
	}
}

func TestCountingSeesThroughEncodings(t *testing.T) {
	for _, encoding := range atMostOneEncodings {
		for form := range 4 {
			r := roost{10, 9, 1, encoding, form&1 != 0, form&2 != 0}
			refutedBy(t, Counting, fmt.Sprint(r), r.formula())
		}
		refutedBy(t, Counting, "chessboard, "+string(encoding), chessboard(8, encoding, true))
	}
	for _, encoding := range []encode.Encoding{encode.Pairwise, encode.SequentialCounter, encode.Totalizer, encode.CardinalityNetwork} {
		for _, r := range []roost{{8, 7, 1, encoding, false, false}, {11, 5, 2, encoding, false, false}, {11, 5, 2, encoding, true, false}, {13, 4, 3, encoding, false, false}} {
			refutedBy(t, Counting, fmt.Sprint(r), r.formula())
		}
	}
	refutedBy(t, Counting, "cut clauses", cutToThree(sattest.Pigeonhole(10, 9)))
}

func TestCountingOnSparseGraphsWithMixedEncodings(t *testing.T) {
	for seed := range 20 {
		r := sattest.Rand(seed)
		refutedBy(t, Counting, fmt.Sprint("seed ", seed), sparseRoost(r, 10+r.IntN(8), seed%2 == 0))
	}
}

func TestReasonCountsPigeonsAndHoles(t *testing.T) {
	for r, want := range map[roost]string{
		{9, 8, 1, encode.Pairwise, false, false}:  "9 pigeons, but only 8 holes between them",
		{12, 4, 1, encode.Product, true, false}:   "12 pigeons, but only 4 holes between them",
		{11, 5, 2, encode.Pairwise, false, false}: "11 pigeons, but only 5 holes between them, with room for 10",
	} {
		if got := solveThrice(t, r.formula(), Options{}); got.Reason != want {
			t.Errorf("got %q, want %q", got.Reason, want)
		}
	}
}

func TestCountingInTwoSteps(t *testing.T) {
	for _, size := range [][3]int{{4, 12, 3}, {5, 9, 4}, {9, 30, 8}, {7, 12, 4}} {
		f := relativised(size[0], size[1], size[2])
		refutedBy(t, Counting, fmt.Sprint(size), f)
		refutedBy(t, Counting, fmt.Sprint(size, " cut"), cutToThree(f))
	}
}

// Fixing literals leaves pigeons that reach only some places, and places that reach only some holes.
func TestCountingInTwoStepsWithRoutesCut(t *testing.T) {
	counted := 0
	for seed := range 150 {
		r := sattest.Rand(seed)
		holes, places := 2+r.IntN(2), 6+r.IntN(3)
		pigeons := holes + min(r.IntN(4), 1)
		f := relativised(pigeons, places, holes)
		for pigeon := range pigeons { // as many for each, since only the longest clauses are taken for pigeons
			for _, place := range r.Perm(places)[:seed%3] {
				f.Add(-cnf.Lit(1 + pigeon*places + place))
			}
		}
		for range r.IntN(4) {
			f.Add(-cnf.Lit(1 + pigeons*places + r.IntN(places*holes)))
		}
		f = disguise(r, f)
		want, err := Solve(t.Context(), f, Options{Engine: CDCL})
		got := solveThrice(t, f, Options{})
		if err != nil || got.Status != want.Status {
			t.Fatalf("seed %d: %v by %s, want %v (%v)", seed, got.Status, got.Engine, want.Status, err)
		}
		if got.Engine == Counting {
			counted++
		}
	}
	if counted < 20 {
		t.Errorf("only %d were refuted by counting", counted)
	}
}

func TestCountingThroughAdders(t *testing.T) {
	for _, encoding := range []encode.Encoding{encode.Adder, encode.ModuloTotalizer} {
		for _, r := range []roost{{11, 5, 2, encoding, false, false}, {13, 4, 3, encoding, false, false}, {16, 5, 3, encoding, true, true}, {19, 6, 3, encoding, true, false}} {
			refutedBy(t, Counting, fmt.Sprint(r), r.formula())
		}
	}
}

// A hole whose room depends on who sits there must not be taken for one of the guessed size.
func TestCountingConfirmsGuessedRooms(t *testing.T) {
	f := new(cnf.Formula)
	sits := table(f, 11, 5)
	for _, row := range sits {
		f.Add(row...)
	}
	for hole := range 5 {
		addAdders(f, 5, column(sits, hole), func(pigeon int) int64 { return 2 - int64(pigeon/8) })
	}
	if got := solveThrice(t, f, Options{}); got.Status != Sat {
		t.Errorf("%v by %s: %s", got.Status, got.Engine, got.Reason)
	}
}

func TestGaussRefutes(t *testing.T) {
	r := sattest.Rand(1)
	refutedBy(t, Gauss, "graph", tseitinGraph(r, 60, true))
	refutedBy(t, Gauss, "dense", randomXORs(r, 70, 100))
	mixed := tseitinGraph(r, 60, true)
	mixed.Append(sattest.Random(r, mixed.NumVars(), 100, 4, 4))
	refutedBy(t, Gauss, "with side clauses", mixed)
}

func TestGaussDecodesNoisyParity(t *testing.T) {
	r := sattest.Rand(1)
	if got := solveThrice(t, disguise(r, noisyParity(r, 32, 64, 5)), Options{}); got.Status != Sat || got.Engine != Gauss {
		t.Errorf("%v by %s", got.Status, got.Engine)
	}
}

// Each of these takes plain CDCL far more conflicts.
func TestStructureShortensTheSearch(t *testing.T) {
	r := sattest.Rand(1)
	pinned := tseitinGraph(r, 60, false)
	pinned.Append(sattest.Random(r, 5, 60, 3, 3))
	for name, f := range map[string]*cnf.Formula{
		"clique colouring": cliqueColouring(9, 8, 7),
		"XORs and clauses": pinned,
	} {
		if got := solveThrice(t, disguise(r, f), Options{}); got.Status != Unsat || got.Stats.Conflicts > 2000 {
			t.Errorf("%s: %v after %d conflicts", name, got.Status, got.Stats.Conflicts)
		}
	}
}

// smallStructured returns a formula of some family, on either side of being satisfiable.
func smallStructured(r *rand.Rand) *cnf.Formula {
	extra, encoding := min(r.IntN(4), 1), atMostOneEncodings[r.IntN(len(atMostOneEncodings))]
	switch r.IntN(9) {
	case 0:
		holes := 2 + r.IntN(4)
		return roost{holes + extra, holes, 1, encoding, r.IntN(2) == 0, r.IntN(2) == 0}.formula()
	case 1:
		return roost{6 + extra, 3, 2, []encode.Encoding{encode.Pairwise, encode.Totalizer, encode.Adder}[r.IntN(3)], false, false}.formula()
	case 2:
		return chessboard(4, encoding, extra == 1)
	case 3:
		holes := 2 + r.IntN(2)
		return relativised(holes+extra, 5, holes)
	case 4:
		return cliqueColouring(4, 2+extra, 2)
	case 5:
		return colouring(r, 8, 3+r.IntN(3))
	case 6:
		return tseitinGraph(r, 4+r.IntN(8), extra == 1)
	case 7:
		f := randomXORs(r, 14, 6+r.IntN(8))
		f.Append(sattest.Random(r, 3+r.IntN(11), r.IntN(16), 2, 3))
		return f
	default:
		return noisyParity(r, 3, 12, 1)
	}
}

// forNearMisses calls test with disguised near misses and their verdicts, which
// come from brute force where that is quick, and otherwise from the CDCL core.
func forNearMisses(t *testing.T, count int, test func(f *cnf.Formula, want Status) error) {
	if testing.Short() {
		count /= 5
	}
	for seed := range count {
		r := sattest.Rand(seed)
		f := smallStructured(r)
		if r.IntN(5) == 0 {
			f = cutToThree(f)
		}
		for range r.IntN(3) {
			f = nearMiss(r, f)
		}
		f = disguise(r, f)
		want, err := Solve(t.Context(), f, Options{Engine: CDCL})
		if f.NumVars() <= 12 && sattest.Satisfiable(f) != (want.Status == Sat) {
			t.Fatalf("seed %d: brute force and the core disagree", seed)
		}
		if err == nil {
			err = test(f, want.Status)
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestNearMisses(t *testing.T) {
	for _, opts := range []Options{{}, {Disable: []string{"symmetry"}}, {eager: true}} {
		forNearMisses(t, 250, func(f *cnf.Formula, want Status) error {
			if got := solveThrice(t, f, opts); got.Status != want {
				return fmt.Errorf("%v by %s, want %v", got.Status, got.Engine, want)
			}
			return nil
		})
	}
}

// The dispatcher leaves the symmetries of easy formulas alone, so this breaks them directly.
func TestSymmetryBreakingOnNearMisses(t *testing.T) {
	generators := 0
	forNearMisses(t, 400, func(f *cnf.Formula, want Status) error {
		broken, err := solveBroken(t.Context(), f, want)
		generators += broken.Generators
		return err
	})
	if generators < 100 {
		t.Errorf("only %d generators were found", generators)
	}
}

func solveBroken(ctx context.Context, f *cnf.Formula, want Status) (symmetry.Summary, error) {
	root, sink := occur.New(context.Background(), f), check.NewSink(f)
	if root.Conflict != occur.None {
		return symmetry.Summary{}, nil
	}
	p := part.Part{F: f, Proof: sink}.Residual(root)
	if joined, ok := p.Joined(occur.New(context.Background(), p.F)); ok {
		if root = occur.New(context.Background(), joined.F); root.Conflict == occur.None {
			p = joined.Residual(root)
		}
	}
	p, broken, err := symmetry.Break(ctx, p, occur.New(context.Background(), p.F))
	if err != nil {
		return broken, err
	}
	got, err := Solve(ctx, p.F, Options{Engine: CDCL, Proof: p.Proof})
	switch {
	case err != nil:
		return broken, err
	case got.Status != want:
		return broken, fmt.Errorf("%v after breaking symmetries, want %v", got.Status, want)
	case want == Sat:
		return broken, dispatch.CheckModel(f, nil, p.Lift(got.Model))
	}
	return broken, sink.Verified()
}

func TestAnalyzeCountsWhatIsThere(t *testing.T) {
	type clauses = [][]cnf.Lit
	and := sattest.Formula(clauses{{1, -2, -3}, {-1, 2}, {-1, 3}}...)
	ite := sattest.Formula(clauses{{1, -2, -3}, {-1, -2, 3}, {1, 2, -4}, {-1, 2, 4}}...)
	xors := new(cnf.Formula)
	addXOR(xors, []cnf.Lit{1, 2, 3}, true)
	addXOR(xors, []cnf.Lit{3, 4, 5, 6, 7}, true)
	f := beside(and, ite, xors, sattest.Formula(clauses{{1}, {-1, 2}}...),
		roost{4, 3, 1, encode.Pairwise, false, false}.formula(), roost{7, 4, 2, encode.Pairwise, false, false}.formula())
	got, err := Analyze(t.Context(), disguise(sattest.Rand(1), f))
	if err != nil || got.Generators == 0 || len(got.Steps) == 0 {
		t.Fatalf("%+v, %v", got, err)
	}
	got.Generators, got.Orbits, got.LargestOrbit, got.Steps = 0, 0, 0, nil
	want := Analysis{
		AndGates: 1, XORGates: 1, ITEGates: 1, XORs: 2, LongestXOR: 5, Fixed: 2, Components: 5,
		AtMostOne: 3, AtMostK: 4, LargestGroup: 7, Engine: Counting,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

// symmetricFormula closes random clauses under a few random permutations, which may negate.
func symmetricFormula(r *rand.Rand) *cnf.Formula {
	n := 4 + r.IntN(8)
	generators := make([][]cnf.Lit, 1+r.IntN(3))
	for i := range generators {
		image, order := part.SameNames(n), r.Perm(n)
		for pair := range 1 + r.IntN(n/2) {
			a, b := cnf.Var(order[2*pair]+1), cnf.Var(order[2*pair+1]+1)
			if sign := r.IntN(4) > 0; r.IntN(6) == 0 {
				image[a] = -image[a]
			} else {
				image[a], image[b] = b.Lit(sign), a.Lit(sign)
			}
		}
		if length := 3 + r.IntN(n-2); r.IntN(2) == 0 {
			image = part.SameNames(n)
			for j, v := range order[:length] {
				image[v+1] = cnf.Var(order[(j+1)%length] + 1).Lit(j > 0 || r.IntN(4) > 0)
			}
		}
		generators[i] = image
	}
	f, seen := sattest.Random(r, n, 1+r.IntN(n), 2, 4), map[string]bool{}
	for i := 0; i < f.NumClauses() && i < 150; i++ {
		for _, image := range generators {
			clause := part.RenameAll(nil, image, f.Clause(i))
			slices.Sort(clause)
			if key := fmt.Sprint(clause); !seen[key] {
				seen[key] = true
				f.Add(clause...)
			}
		}
	}
	return f
}

func TestSymmetryBreakingOnRandomGroups(t *testing.T) {
	rounds, broken := 6000, map[Status]int{}
	if testing.Short() {
		rounds /= 5
	}
	for seed := range rounds {
		f, want := symmetricFormula(sattest.Rand(seed)), Unsat
		if sattest.Satisfiable(f) {
			want = Sat
		}
		summary, err := solveBroken(t.Context(), f, want)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		broken[want] += min(summary.Orbits, 1)
	}
	if broken[Sat] < rounds/10 || broken[Unsat] < rounds/100 {
		t.Errorf("symmetries were broken too seldom: %v", broken)
	}
}

func TestARotationIsFound(t *testing.T) {
	const n = 11
	f := new(cnf.Formula)
	at := func(i int) cnf.Lit { return cnf.Lit(i%n + 1) }
	for i := range n { // the gaps differ, so that no reflection fits
		f.Add(at(i), at(i+1), at(i+3))
		f.Add(-at(i), -at(i+1), -at(i+4))
	}
	if broken, err := solveBroken(t.Context(), f, Sat); err != nil || broken.Generators < 2 {
		t.Errorf("%+v, %v", broken, err)
	}
}
