package encode

import (
	"fmt"
	"math"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
)

var counts = []struct {
	name  string
	make  func(int, ...cnf.Lit) Constraint
	holds func(count, k int) bool
}{
	{"at most", AtMost, func(count, k int) bool { return count <= k }},
	{"at least", AtLeast, func(count, k int) bool { return count >= k }},
	{"exactly", Exactly, func(count, k int) bool { return count == k }},
}

func TestCardinalityMeaning(t *testing.T) {
	for _, opts := range optionsFor(cardinalityFamily) {
		for n := range 8 {
			bounds := []int{math.MinInt, math.MaxInt}
			for k := -1; k <= n+1; k++ {
				bounds = append(bounds, k)
			}
			for _, k := range bounds {
				for _, count := range counts {
					checkMeaning(t, fmt.Sprint(count.name, k, " of ", n), opts, func(b *Builder) (Constraint, func(cnf.Model) bool, int) {
						lits := bools(b, n)
						return count.make(k, lits...), func(m cnf.Model) bool { return count.holds(countTrue(m, lits), k) }, 1 << n
					})
				}
			}
		}
	}
}

// Long lists over four variables reach the deep parts of each encoding, with
// repeated and opposite literals.
func TestCardinalityWithRepeatedLiterals(t *testing.T) {
	for _, opts := range append(optionsFor(cardinalityFamily), optionsFor(atMostOneFamily)[2:]...) {
		for seed := range 60 {
			checkMeaning(t, fmt.Sprint("seed ", seed), opts, func(b *Builder) (Constraint, func(cnf.Model) bool, int) {
				r := seeded(seed)
				lits := pick(r, bools(b, 4), 1+r.IntN(1+seed/4))
				count, k := counts[seed%3], r.IntN(len(lits)+1)
				return count.make(k, lits...), func(m cnf.Model) bool { return count.holds(countTrue(m, lits), k) }, 16
			})
		}
	}
}

func TestAtMostOneAllowsOneAndPropagates(t *testing.T) {
	for _, opts := range optionsFor(atMostOneFamily) {
		for _, n := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 13, 17, 26, 40, maxSequential + 2} {
			b := NewBuilder(t.Context(), opts)
			lits := bools(b, n)
			b.Require(AtMost(1, lits...))
			f := mustProblem(t, b).CNF
			none := make(partial, f.NumVars()+1)
			if none.with(negated(lits)...).complete(f) == nil {
				t.Fatalf("%v, n=%d: all false is refused", opts, n)
			}
			for _, l := range lits {
				p := none.with(l)
				if !p.propagate(f) || countFalse(p, lits) != n-1 || p.complete(f) == nil {
					t.Fatalf("%v, n=%d: literal %d does not just switch the others off", opts, n, l)
				}
			}
		}
	}
}

func countFalse(p partial, lits []cnf.Lit) (n int) {
	for _, l := range lits {
		if p.value(l) < 0 {
			n++
		}
	}
	return n
}

// Once a bound is reached, unit propagation must settle every other literal.
// The modulo totalizer makes no such promise, and must only get the verdicts right.
func TestCardinalityPropagates(t *testing.T) {
	r := seeded(1)
	for _, opts := range optionsFor(cardinalityFamily) {
		strong := len(opts.Encodings) == 0 || opts.Encodings[0] != ModuloTotalizer
		for range 100 {
			n := 2 + r.IntN(30)
			k, atMost := r.IntN(n), r.IntN(2) == 0
			b := NewBuilder(t.Context(), opts)
			lits := bools(b, n)
			if atMost {
				b.Require(AtMost(k, lits...))
			} else {
				b.Require(AtLeast(n-k, lits...))
				lits = negated(lits)
			}
			f := mustProblem(t, b).CNF
			r.Shuffle(n, func(i, j int) { lits[i], lits[j] = lits[j], lits[i] })
			p := make(partial, f.NumVars()+1).with(lits[:k]...)
			if n < 14 && (p.with(negated(lits[k:])...).complete(f) == nil || p.with(lits[k]).with(negated(lits[k+1:])...).complete(f) != nil) {
				t.Fatalf("%v: wrong verdict at the bound of %d in %d", opts, k, n)
			}
			if strong && (!p.propagate(f) || countFalse(p, lits) != n-k) {
				t.Fatalf("%v: %d of %d true settles only %d others", opts, k, n, countFalse(p, lits))
			}
		}
	}
}

func TestXorMeaning(t *testing.T) {
	for n := range 12 {
		checkMeaning(t, fmt.Sprint("xor of ", n), Options{DefineHelpers: true}, func(b *Builder) (Constraint, func(cnf.Model) bool, int) {
			lits := bools(b, min(n, 8))
			vars := len(lits)
			if n > 8 {
				lits = pick(seeded(n), lits, 2*n)
			}
			return Xor(lits...), func(m cnf.Model) bool { return countTrue(m, lits)%2 == 1 }, 1 << vars
		})
	}
}

func TestBoundsOnOneSumShareTheirCounter(t *testing.T) {
	b := NewBuilder(t.Context(), Options{})
	lits := bools(b, 8)
	b.Group("most")
	b.Require(AtMost(3, lits...))
	variables := b.numVars
	b.Group("least")
	b.Require(AtLeast(2, lits...))
	p := mustProblem(t, b)
	if p.CNF.NumVars() != variables {
		t.Errorf("the second bound takes %d helpers", p.CNF.NumVars()-variables)
	}
	for dropped, want := range map[string]int{"": 28 + 56, "most": 256 - 1 - 8, "least": 1 + 8 + 28 + 56} {
		if got := len(models(without(p, dropped), p.Vars)); got != want {
			t.Errorf("without %q there are %d solutions, want %d", dropped, got, want)
		}
	}
}

func TestXorSettlesItsLastLiteral(t *testing.T) {
	b := NewBuilder(t.Context(), Options{})
	lits := bools(b, 20)
	b.Require(Xor(lits...))
	f := mustProblem(t, b).CNF
	for i, last := range lits {
		p := make(partial, f.NumVars()+1).with(lits[:i]...).with(lits[i+1:]...)
		if !p.propagate(f) || p.value(last) != -1 {
			t.Errorf("19 true literals leave literal %d at %d", i, p.value(last))
		}
	}
}
