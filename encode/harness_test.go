package encode

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
)

// partial gives each variable 1, -1 or, while it is open, 0.
type partial []int8

func (p partial) value(l cnf.Lit) int8 {
	if l < 0 {
		return -p[-l]
	}
	return p[l]
}

func (p partial) with(lits ...cnf.Lit) partial {
	p = slices.Clone(p)
	for _, l := range lits {
		p.set(l)
	}
	return p
}

func (p partial) set(l cnf.Lit) { p[l.Var()] = int8(l / cnf.Lit(l.Var())) }

// propagate runs unit propagation, and reports whether it met no conflict.
func (p partial) propagate(f *cnf.Formula) bool {
	for changed := true; changed; {
		changed = false
	clauses:
		for _, clause := range f.Clauses() {
			var open cnf.Lit
			for _, l := range clause {
				if value := p.value(l); value > 0 || value == 0 && open != 0 && open != l {
					continue clauses
				} else if value == 0 {
					open = l
				}
			}
			if open == 0 {
				return false
			}
			p.set(open)
			changed = true
		}
	}
	return true
}

// search yields the models that extend p, until yield returns false. Of those
// that agree on the variables in distinct, it yields only one.
func (p partial) search(f *cnf.Formula, distinct []cnf.Var, yield func(cnf.Model) bool) bool {
	if !p.propagate(f) {
		return true
	}
	if i := slices.IndexFunc(distinct, func(v cnf.Var) bool { return p[v] == 0 }); i >= 0 {
		l := distinct[i].Lit(true)
		return p.with(-l).search(f, distinct, yield) && p.with(l).search(f, distinct, yield)
	}
	if m := p.complete(f); m != nil {
		return yield(m)
	}
	return true
}

// complete returns a model that extends p, or nil.
func (p partial) complete(f *cnf.Formula) cnf.Model {
	if !p.propagate(f) {
		return nil
	}
	m := cnf.NewModel(f.NumVars())
	for v := range m {
		m[v] = p[v] > 0
	}
	i := f.FirstFalse(m)
	if i < 0 {
		return m
	}
	open := f.Clause(i)[slices.IndexFunc(f.Clause(i), func(l cnf.Lit) bool { return p.value(l) == 0 })]
	if m := p.with(open).complete(f); m != nil {
		return m
	}
	return p.with(-open).complete(f)
}

func models(f *cnf.Formula, distinct []cnf.Var) (all []cnf.Model) {
	make(partial, f.NumVars()+1).search(f, distinct, func(m cnf.Model) bool {
		all = append(all, m)
		return true
	})
	return all
}

func everyVar(f *cnf.Formula) []cnf.Var {
	vars := make([]cnf.Var, f.NumVars())
	for i := range vars {
		vars[i] = cnf.Var(i + 1)
	}
	return vars
}

func mustProblem(t testing.TB, b *Builder) *Problem {
	t.Helper()
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// statement declares variables that have that many assignments, and returns a
// constraint on them with its meaning. It must do the same on each call.
type statement func(b *Builder) (c Constraint, meaning func(cnf.Model) bool, assignments int)

// checkMeaning tries every assignment against the constraint when it is
// reified, required, negated and made conditional.
func checkMeaning(t *testing.T, label string, opts Options, state statement) {
	t.Helper()
	label = fmt.Sprint(label, opts)
	b := NewBuilder(t.Context(), opts)
	c, meaning, assignments := state(b)
	holds, truths := b.Reify(c), 0
	p := mustProblem(t, b)
	all := models(p.CNF, append(p.Vars, holds.Var()))
	for _, m := range all {
		if m.Value(holds) != meaning(m) {
			t.Fatalf("%s: reified as %v in %v", label, m.Value(holds), m.Lits())
		}
		if meaning(m) {
			truths++
		}
	}
	if len(all) != assignments {
		t.Fatalf("%s: reifying leaves %d of %d assignments", label, len(all), assignments)
	}
	checkRequired(t, label, opts, state, true, truths)
	checkRequired(t, label, opts, state, false, assignments-truths)
}

func checkRequired(t *testing.T, label string, opts Options, state statement, want bool, solutions int) {
	t.Helper()
	for _, conditional := range []bool{false, true} {
		b := NewBuilder(t.Context(), opts)
		c, meaning, assignments := state(b)
		if !want {
			c = Not(c)
		}
		condition, expected := b.Reify(All()), solutions
		if conditional {
			condition, expected = b.Bool("condition"), solutions+assignments
		}
		b.Require(Implies(Is(condition), c))
		p := mustProblem(t, b)
		all := models(p.CNF, p.Vars)
		if slices.ContainsFunc(all, func(m cnf.Model) bool { return m.Value(condition) && meaning(m) != want }) || len(all) != expected {
			t.Fatalf("%s: want=%v conditional=%v: %d models for %d solutions, or a wrong one", label, want, conditional, len(all), expected)
		}
		if opts.DefineHelpers && len(opts.Encodings) == 0 && len(models(p.CNF, everyVar(p.CNF))) != expected {
			t.Fatalf("%s: want=%v conditional=%v: a helper is not defined by the variables", label, want, conditional)
		}
	}
}

// optionsFor returns the defaults, with and without defined helpers, and each encoding of a family.
func optionsFor(f family) []Options {
	all := []Options{{}, {DefineHelpers: true}}
	for _, e := range f.members() {
		all = append(all, Options{Encodings: []Encoding{e}})
	}
	return all
}

func bools(b *Builder, n int) []cnf.Lit {
	return b.Bools(n, func(i int) string { return fmt.Sprint("x", i) })
}

// pick returns n literals of the pool, with repeats and either sign.
func pick(r *rand.Rand, pool []cnf.Lit, n int) []cnf.Lit {
	lits := make([]cnf.Lit, n)
	for i := range lits {
		lits[i] = signed(pool[r.IntN(len(pool))], r.IntN(2) == 0)
	}
	return lits
}

func countTrue(m cnf.Model, lits []cnf.Lit) (n int) {
	for _, l := range lits {
		if m.Value(l) {
			n++
		}
	}
	return n
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }
