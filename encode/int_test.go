package encode

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
)

// randomInts declares n small integers, with gaps and negative values, and
// returns how many assignments they have. Unless the form is fixed, it varies.
func randomInts(r *rand.Rand, b *Builder, n int) (xs []Int, assignments int) {
	assignments = 1
	was := b.encodings
	for i := range n {
		if was[integerFamily] == "" {
			b.Use(integerFamily.members()[r.IntN(3)])
		}
		low, size := int64(r.IntN(7)-4), 1+r.IntN(5)
		if r.IntN(3) == 0 {
			xs = append(xs, b.IntOf(fmt.Sprint("v", i), []int64{low + 9, low, low + 2, low + 3, low - 3}[:size]...))
		} else {
			xs = append(xs, b.Int(fmt.Sprint("v", i), low, low+int64(size)-1))
		}
		assignments *= size
	}
	b.encodings = was
	return xs, assignments
}

func randomSum(r *rand.Rand, xs []Int, terms int) Int {
	sum := Const(int64(r.IntN(9) - 4))
	for range terms {
		sum = sum.Plus(xs[r.IntN(len(xs))].Times(int64(r.IntN(7) - 3)))
	}
	return sum
}

func randomComparison(r *rand.Rand, x, y Int) (Constraint, func(cnf.Model) bool) {
	switch r.IntN(3) {
	case 0:
		return Equal(x, y), func(m cnf.Model) bool { return x.Value(m) == y.Value(m) }
	case 1:
		return Less(x, y), func(m cnf.Model) bool { return x.Value(m) < y.Value(m) }
	}
	return LessOrEqual(x, y), func(m cnf.Model) bool { return x.Value(m) <= y.Value(m) }
}

func TestIntsTakeEachValueOnce(t *testing.T) {
	for _, opts := range optionsFor(integerFamily) {
		for _, want := range [][]int64{{5}, {-1, 7}, {-3, -2, -1, 0, 1}, {-9, 0, 1, 40}, {1, 2, 3, 4, 5, 6, 7, 8}} {
			b := NewBuilder(t.Context(), opts)
			b.IntOf("x", append(slices.Clone(want), want[0])...)
			p := mustProblem(t, b)
			var got []int64
			for _, m := range models(p.CNF, p.Vars) {
				answer, err := p.Decode(m)
				if err != nil {
					t.Fatal(err)
				}
				got = append(got, answer.Values[0].Value.(int64))
			}
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Errorf("%v: x takes %v, want %v", opts, got, want)
			}
		}
	}
}

func TestLinearMeaning(t *testing.T) {
	for _, opts := range optionsFor(weightedFamily) {
		for seed := range 250 {
			checkMeaning(t, fmt.Sprint("seed ", seed), opts, func(b *Builder) (Constraint, func(cnf.Model) bool, int) {
				r := seeded(seed)
				xs, assignments := randomInts(r, b, 3)
				c, meaning := randomComparison(r, randomSum(r, xs, r.IntN(5)), randomSum(r, xs, 1))
				return c, meaning, assignments
			})
		}
	}
}

func TestPseudoBooleanMeaning(t *testing.T) {
	for _, opts := range optionsFor(weightedFamily) {
		for seed := range 120 {
			checkMeaning(t, fmt.Sprint("seed ", seed), opts, func(b *Builder) (Constraint, func(cnf.Model) bool, int) {
				r := seeded(seed)
				scale := []int64{1, 1, 1, 1 << 52}[seed%4]
				var terms []cnf.Term
				bound := int64(r.IntN(3) - 1)
				for _, l := range pick(r, bools(b, 5), r.IntN(9)) {
					terms = append(terms, cnf.Term{Lit: l, Weight: int64(r.IntN(15)-5)*scale + int64(r.IntN(2))})
					bound += int64(r.IntN(2)) * terms[len(terms)-1].Weight
				}
				c, meaning := randomComparison(r, Weighted(terms...), Const(bound))
				return c, meaning, 32
			})
		}
	}
}

// Every literal whose weight no longer fits must be set false by unit propagation.
func TestPseudoBooleanPropagates(t *testing.T) {
	r := seeded(2)
	for _, encoding := range []Encoding{BDD, GeneralizedTotalizer} {
		for range 300 {
			b := NewBuilder(t.Context(), Options{Encodings: []Encoding{encoding}})
			var terms []cnf.Term
			for _, l := range bools(b, 2+r.IntN(8)) {
				terms = append(terms, cnf.Term{Lit: l, Weight: 1 + r.Int64N(20)})
			}
			room := r.Int64N(60)
			b.Require(LessOrEqual(Weighted(terms...), Const(room)))
			f := mustProblem(t, b).CNF
			p := make(partial, f.NumVars()+1)
			for _, i := range r.Perm(len(terms)) {
				if !p.propagate(f) || (p.value(terms[i].Lit) < 0) != (terms[i].Weight > room) {
					t.Fatalf("%s: %v with room for %d: term %d is set to %d", encoding, terms, room, i, p.value(terms[i].Lit))
				}
				if terms[i].Weight <= room && r.IntN(2) == 0 {
					p.set(terms[i].Lit)
					room -= terms[i].Weight
				}
			}
		}
	}
}

func TestSumOfIntsPropagatesBounds(t *testing.T) {
	for _, form := range []Encoding{Direct, Order} {
		b := NewBuilder(t.Context(), Options{Encodings: []Encoding{form}})
		x, y, z := b.Int("x", 0, 9), b.Int("y", -3, 9), b.Int("z", 0, 20)
		b.Require(LessOrEqual(x.Times(2).Plus(y), z), LessOrEqual(Const(4), x), LessOrEqual(z, Const(12)))
		atMost4, atMost3 := b.Reify(LessOrEqual(y, Const(4))), b.Reify(LessOrEqual(y, Const(3)))
		f := mustProblem(t, b).CNF
		if p := make(partial, f.NumVars()+1); !p.propagate(f) || p.value(atMost4) != 1 || p.value(atMost3) != 0 {
			t.Errorf("%s: 2x+y ≤ z, x ≥ 4 and z ≤ 12 do not propagate exactly y ≤ 4", form)
		}
	}
}

func TestArithmeticMeaning(t *testing.T) {
	type operation struct {
		build func(b *Builder, x, y Int) Int
		value func(x, y int64) int64
	}
	divisor := func(b *Builder, y Int) Int { return b.Max(y, Const(1)) }
	for name, op := range map[string]operation{
		"abs":      {func(b *Builder, x, _ Int) Int { return b.Abs(x) }, func(x, _ int64) int64 { return max(x, -x) }},
		"max":      {func(b *Builder, x, y Int) Int { return b.Max(x, y) }, func(x, y int64) int64 { return max(x, y) }},
		"min":      {func(b *Builder, x, y Int) Int { return b.Min(x, y) }, func(x, y int64) int64 { return min(x, y) }},
		"multiply": {(*Builder).Multiply, func(x, y int64) int64 { return x * y }},
		"quotient": {
			func(b *Builder, x, y Int) Int { q, _ := b.Divide(x, divisor(b, y)); return q },
			func(x, y int64) int64 { return floorDiv(x, max(y, 1)) },
		},
		"remainder": {
			func(b *Builder, x, _ Int) Int { _, r := b.Divide(x, Const(3)); return r },
			func(x, _ int64) int64 { return (x%3 + 3) % 3 },
		},
		"element": {
			func(b *Builder, x, y Int) Int {
				_, i := b.Divide(x, Const(3))
				return b.Element(i, y, Const(2), x).Plus(b.Element(i, Const(5), Const(-1), Const(5)))
			},
			func(x, y int64) int64 { return []int64{y + 5, 1, x + 5}[(x%3+3)%3] },
		},
	} {
		for seed := range 60 {
			r := seeded(seed)
			b := NewBuilder(t.Context(), optionsFor(integerFamily)[seed%5])
			xs, assignments := randomInts(r, b, 2)
			x, y := randomSum(r, xs, 1+seed%2), randomSum(r, xs, 1)
			result := op.build(b, x, y)
			p := mustProblem(t, b)
			all := models(p.CNF, append(p.Vars, carriers(result)...))
			low, high := result.Bounds()
			for _, m := range all {
				if got := result.Value(m); got != op.value(x.Value(m), y.Value(m)) || got < low || got > high {
					t.Fatalf("%s(%d, %d) = %d, within %d..%d (seed %d)", name, x.Value(m), y.Value(m), got, low, high, seed)
				}
			}
			if len(all) != assignments {
				t.Fatalf("%s leaves %d of %d assignments (seed %d)", name, len(all), assignments, seed)
			}
		}
	}
}

// carriers returns the variables that decide the value of x.
func carriers(x Int) (vars []cnf.Var) {
	for _, t := range x.terms {
		lits := []cnf.Lit{t.lit}
		if v := t.variable; v != nil {
			lits = map[Encoding][]cnf.Lit{Direct: v.equal, Order: v.above, Binary: v.bits}[v.form]
		}
		for _, l := range lits {
			vars = append(vars, l.Var())
		}
	}
	return vars
}

func valuesIn(m cnf.Model, xs []Int) []int64 {
	values := make([]int64, len(xs))
	for i, x := range xs {
		values[i] = x.Value(m)
	}
	return values
}

func TestAllDifferentMeaning(t *testing.T) {
	for seed := range 120 {
		checkMeaning(t, fmt.Sprint("seed ", seed), Options{DefineHelpers: seed%2 == 0}, func(b *Builder) (Constraint, func(cnf.Model) bool, int) {
			r := seeded(seed)
			xs, assignments := randomInts(r, b, 3)
			switch seed % 5 {
			case 0:
				xs = append(xs, randomSum(r, xs, 2))
			case 1:
				xs = append(xs, xs[0].Times(1000).Plus(xs[1])) // wide, so compared by pairs
			case 2:
				xs, assignments = []Int{b.Int("p", 1, 3), b.Int("q", 1, 3), b.Int("r", 1, 2)}[:r.IntN(4)], assignments*18
			}
			return AllDifferent(xs...), func(m cnf.Model) bool {
				return len(slices.Compact(slices.Sorted(slices.Values(valuesIn(m, xs))))) == len(xs)
			}, assignments
		})
	}
}

func TestTableMeaning(t *testing.T) {
	for seed := range 120 {
		checkMeaning(t, fmt.Sprint("seed ", seed), Options{DefineHelpers: seed%2 == 0}, func(b *Builder) (Constraint, func(cnf.Model) bool, int) {
			r := seeded(seed)
			xs, assignments := randomInts(r, b, 2)
			xs = append(xs, randomSum(r, xs, 2))[:r.IntN(4)]
			rows := make([][]int64, r.IntN(40))
			for i := range rows {
				for _, x := range xs {
					low, high := x.Bounds()
					rows[i] = append(rows[i], low+r.Int64N(high-low+2))
				}
			}
			return Allowed(xs, rows), func(m cnf.Model) bool {
				return slices.ContainsFunc(rows, func(row []int64) bool { return slices.Equal(row, valuesIn(m, xs)) })
			}, assignments
		})
	}
}

func TestAllowedRemovesUnsupportedValues(t *testing.T) {
	b := NewBuilder(t.Context(), Options{})
	x, y := b.Int("x", 1, 4), b.Int("y", 1, 4)
	b.Require(Allowed([]Int{x, y}, [][]int64{{1, 2}, {2, 2}, {3, 1}, {3, 3}, {4, 3}}), Not(Equal(x, Const(3))))
	one, three := b.Reify(Equal(y, Const(1))), b.Reify(Equal(y, Const(3)))
	f := mustProblem(t, b).CNF
	if p := make(partial, f.NumVars()+1); !p.propagate(f) || p.value(one) != -1 || p.value(three) != 0 {
		t.Error("x ≠ 3 should remove y = 1 and leave y = 3")
	}
}

func TestNestedLogicMeaning(t *testing.T) {
	var random func(r *rand.Rand, xs []Int, depth int) (Constraint, func(cnf.Model) bool)
	random = func(r *rand.Rand, xs []Int, depth int) (Constraint, func(cnf.Model) bool) {
		if depth == 0 || r.IntN(4) == 0 {
			return randomComparison(r, randomSum(r, xs, 1+r.IntN(2)), Int{})
		}
		var parts []Constraint
		var meanings []func(cnf.Model) bool
		for range r.IntN(6) {
			c, meaning := random(r, xs, depth-1)
			parts, meanings = append(parts, c), append(meanings, meaning)
		}
		some := func(m cnf.Model, want bool) bool {
			return slices.ContainsFunc(meanings, func(f func(cnf.Model) bool) bool { return f(m) == want })
		}
		if r.IntN(2) == 0 {
			return Any(parts...), func(m cnf.Model) bool { return some(m, true) }
		}
		return All(parts...), func(m cnf.Model) bool { return !some(m, false) }
	}
	for seed := range 150 {
		checkMeaning(t, fmt.Sprint("seed ", seed), Options{DefineHelpers: seed%2 == 0}, func(b *Builder) (Constraint, func(cnf.Model) bool, int) {
			r := seeded(seed)
			xs, assignments := randomInts(r, b, 2)
			c, meaning := random(r, xs, 2)
			return c, meaning, assignments
		})
	}
}

func TestObjectiveMatchesItsInt(t *testing.T) {
	for seed := range 100 {
		r := seeded(seed)
		b := NewBuilder(t.Context(), Options{})
		xs, _ := randomInts(r, b, 3)
		cost := randomSum(r, xs, 4)
		b.Maximize(cost)
		p := mustProblem(t, b)
		for _, m := range models(p.CNF, p.Vars) {
			if got := p.Objective.Value(m); got != cost.Value(m) || !p.Objective.Maximize {
				t.Fatalf("seed %d: the objective is %d where the sum is %d", seed, got, cost.Value(m))
			}
		}
	}
}

func TestTakenAndForbiddenValuesAreRemoved(t *testing.T) {
	b := NewBuilder(t.Context(), Options{})
	x, y, z := b.Int("x", 1, 4), b.Int("y", 1, 4), b.Int("z", 1, 4)
	b.Require(AllDifferent(x, y), Forbidden([]Int{x, z}, [][]int64{{2, 3}}), Equal(x, Const(2)))
	taken, forbidden := b.Reify(Equal(y, Const(2))), b.Reify(Equal(z, Const(3)))
	f := mustProblem(t, b).CNF
	if p := make(partial, f.NumVars()+1); !p.propagate(f) || p.value(taken) != -1 || p.value(forbidden) != -1 {
		t.Error("x = 2 should remove y = 2 and z = 3")
	}
}
