package encode

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
)

// The first group is the one that links forms and defines helpers, and the
// second shares them. Each must mean the same with the other left out.
func TestGroupsAreIndependent(t *testing.T) {
	for seed := range 100 {
		r := seeded(seed)
		b := NewBuilder(t.Context(), Options{})
		xs, _ := randomInts(r, b, 3)
		b.Group("first")
		shared := append(xs, b.Abs(randomSum(r, xs, 2)))
		first, _ := randomComparison(r, randomSum(r, shared, 3), Int{})
		b.Require(first)
		b.Group("second")
		second, meaning := randomComparison(r, randomSum(r, shared, 3), Int{})
		b.Require(second)
		p := mustProblem(t, b)

		want := 0
		for _, m := range models(without(p, "first", "second"), p.Vars) {
			if meaning(m) {
				want++
			}
		}
		if got := len(models(without(p, "first"), p.Vars)); got != want {
			t.Fatalf("seed %d: the second group alone has %d solutions, want %d", seed, got, want)
		}
	}
}

func without(p *Problem, names ...string) *cnf.Formula {
	dropped := make([]bool, p.CNF.NumClauses())
	for _, g := range p.Groups {
		for i := g.Start; i < g.End; i++ {
			dropped[i] = slices.Contains(names, g.Name)
		}
	}
	f := &cnf.Formula{}
	f.Declare(p.CNF.NumVars())
	for i, clause := range p.CNF.Clauses() {
		if !dropped[i] {
			f.Add(clause...)
		}
	}
	return f
}

func TestNamesAndDecoding(t *testing.T) {
	b := NewBuilder(t.Context(), Options{})
	a, helper, shift := b.Bool("a"), b.Helper(), b.Choice("shift", "early", "late", "off")
	b.Int("fixed", 7, 7)
	last := b.Bool("z")
	b.Require(Is(a), Not(Is(last)), Equal(shift, Const(1)))
	p := mustProblem(t, b)
	if got := fmt.Sprintf("%q %q %q", p.Name(a.Var()), p.Name(helper.Var()), p.Name(helper.Var()+2)); got != `"a" "" "shift=late"` {
		t.Errorf("names are %s", got)
	}
	answer, err := p.Decode(models(p.CNF, p.Vars)[0])
	if got := fmt.Sprint(answer.Values); err != nil || got != "[{a true [1]} {shift late [3 4 5]} {fixed 7 []} {z false [6]}]" {
		t.Errorf("decoded %s, %v", got, err)
	}
}

func TestFaults(t *testing.T) {
	huge := func(b *Builder) Int {
		return Weighted(cnf.Term{Lit: b.Bool("a"), Weight: math.MaxInt64}, cnf.Term{Lit: b.Bool("b"), Weight: math.MinInt64})
	}
	for want, builds := range map[string][]func(b *Builder){
		"not made by this builder": {
			func(b *Builder) { b.Clause(0) },
			func(b *Builder) { b.Require(AtMost(1, b.Bool("a"), math.MinInt32)) },
			func(b *Builder) { b.Reify(Xor(yes)) },
			func(b *Builder) { b.Require(Is(9)) },
			func(b *Builder) { b.Minimize(NewBuilder(t.Context(), Options{}).Int("x", 0, 5)) },
		},
		"past 2^60": {
			func(b *Builder) { b.Require(LessOrEqual(huge(b), Const(0))) },
			func(b *Builder) { b.Maximize(huge(b).Times(0)) },
			func(b *Builder) { b.Reify(Equal(b.Int("x", 0, 1<<40).Times(1<<40), Const(0))) },
			func(b *Builder) { b.Multiply(b.Int("x", 0, 1<<40), b.Int("y", 0, 1<<40)) },
			func(b *Builder) { b.Int("x", math.MinInt64, math.MaxInt64) },
			func(b *Builder) { b.IntOf("x", math.MinInt64, 0, math.MaxInt64) },
		},
		"no values": {
			func(b *Builder) { b.Int("x", 1, 0) },
			func(b *Builder) { b.IntOf("x") },
			func(b *Builder) { b.Choice("x") },
		},
		"too large": {
			func(b *Builder) { b.Bools(MaxVariables+1, nil) },
			func(b *Builder) { b.Use(Pairwise); b.Require(AtMost(1, bools(b, 100_000)...)) },
			func(b *Builder) { b.Use(Totalizer); b.Require(AtMost(50_000, bools(b, 100_000)...)) },
			func(b *Builder) { b.Use(Order); b.Int("x", 0, 1<<40) },
		},
		"unknown encoding": {func(b *Builder) { b.Use("ladder") }},
		"must be positive": {func(b *Builder) { b.Divide(Const(1), b.Int("y", 0, 3)) }},
		"picks from 1":     {func(b *Builder) { b.Element(b.Int("i", 0, 3), Const(1)) }},
		"2 values for 1":   {func(b *Builder) { b.Require(Forbidden([]Int{b.Int("x", 0, 3)}, [][]int64{{1, 2}})) }},
	} {
		for i, build := range builds {
			b := NewBuilder(t.Context(), Options{})
			build(b)
			if _, err := b.Problem(); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("case %d: got %v, want %q", i, err, want)
			}
		}
	}
}

func TestCancelledContextStopsTheBuilder(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	b := NewBuilder(ctx, Options{})
	b.Clause(b.Bool("a"))
	cancel()
	b.Require(AtMost(50, bools(b, 5000)...))
	if _, err := b.Problem(); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
