// Package symmetry finds symmetries of a formula and breaks them.
//
// If symmetries take a literal a to b, c, …, then any model in which one of
// those holds has a mirror image in which a does. So b → a, c → a, … keep the
// formula satisfiable, and a clause that holds them all needs only a. What is
// left is simplified, and its symmetries are broken in turn. On interchangeable
// rows this fixes one variable after another: the first pigeon may as well take
// the first hole, and the second the second.
package symmetry

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/part"
)

// A Summary says what was broken.
type Summary struct {
	Orbits     int // sets of interchangeable literals, one after the other
	Generators int // the symmetries found between them
	Largest    int // the literals in the largest set
}

// A breaker's budget grows with the clauses that its symmetries move, so rows
// pay for the search for more, and a formula without symmetries costs a few passes.
type breaker struct {
	ctx           context.Context
	spent, budget int64
}

const (
	creditPerLiteral = 100
	passesToRebuild  = 12
	maxBudget        = 1 << 30
)

func newBreaker(ctx context.Context, f *cnf.Formula) *breaker {
	size := int64(f.NumLits())
	return &breaker{ctx: ctx, budget: min(48*(size+1000), 6*size+1<<20, maxBudget)}
}

// Estimate guesses the work that Break would do, in visits to literals, and returns 0
// if it would find nothing. The index is the propagator of a clean formula without unit clauses.
func Estimate(ctx context.Context, index *occur.Propagator) int64 {
	const enoughSwaps = 4
	b := newBreaker(ctx, index.F)
	o := b.nextOrbit(index, enoughSwaps)
	if o == nil {
		return 0
	}
	size := int64(len(o.swaps) + 1)
	if len(o.swaps) == enoughSwaps {
		size = int64(o.candidates)
	}
	// Each round takes one literal off the orbit, and finds swaps for the rest.
	round := b.spent + o.work/int64(len(o.swaps))*size/2 + passesToRebuild*int64(index.F.NumLits())
	return min(round, maxBudget/size) * size
}

// Break returns a part that has a model exactly if p has, and fewer symmetries.
// It is clean and without unit clauses, unless propagation refutes it. The index
// is as for Estimate, and that of p.F.
func Break(ctx context.Context, p part.Part, index *occur.Propagator) (part.Part, Summary, error) {
	var summary Summary
	b := newBreaker(ctx, p.F)
	for p.F.NumClauses() > 0 {
		o := b.nextOrbit(index, p.F.NumVars()*2)
		if o == nil {
			break
		}
		summary = Summary{summary.Orbits + 1, summary.Generators + len(o.swaps), max(summary.Largest, len(o.swaps)+1)}
		var err error
		if p, err = o.apply(ctx, p); err != nil {
			return p, summary, err
		}
		root := occur.New(ctx, p.F)
		if root.Conflict != occur.None {
			break
		}
		b.spent += passesToRebuild * int64(p.F.NumLits())
		p = p.Residual(root)
		index = occur.New(ctx, p.F)
	}
	return p, summary, nil
}

// nextOrbit returns an orbit whose swaps move a fair share of the clauses, or nil.
func (b *breaker) nextOrbit(index *occur.Propagator, maxSwaps int) *orbit {
	if b.spent >= b.budget {
		return nil
	}
	colours, work := colourLits(index)
	if colours == nil {
		return nil
	}
	finder := newSwapFinder(index, colours)
	finder.work = b.spent + work
	defer func() { b.spent = finder.work }()
	var candidates []candidate
	for _, kind := range []func(*occur.Propagator, []uint64) []candidate{inClauses, anywhere} {
		for _, c := range kind(index, colours) {
			if o := b.explore(finder, c, maxSwaps); o.isWorthwhile(index.F, maxSwaps) {
				return o
			}
			candidates = append(candidates, c)
		}
	}
	// Exchanges are the commonest kind and the cheapest to find, so the rest come last.
	const maxLitsForAnyOrder = 20_000
	if finder.anyOrder = true; index.F.NumLits() <= maxLitsForAnyOrder {
		for _, c := range candidates {
			if o := b.explore(finder, c, maxSwaps); o.isWorthwhile(index.F, maxSwaps) {
				return o
			}
		}
	}
	return nil
}

func (o *orbit) isWorthwhile(f *cnf.Formula, maxSwaps int) bool {
	const minShare = 8 // one clause in this many
	touched := o.touched()
	if len(o.swaps) == maxSwaps { // the rest would be like them
		touched = touched / maxSwaps * (o.candidates - 1)
	}
	return len(o.swaps) > 0 && touched >= f.NumClauses()/minShare
}

// explore looks for swaps of the candidate's first literal with each of the others.
func (b *breaker) explore(finder *swapFinder, c candidate, maxSwaps int) *orbit {
	const maxFailures = 3
	o := &orbit{leader: c.lits[0], clause: c.clause, candidates: len(c.lits)}
	f := finder.index.F
	failures := 0
	for _, l := range c.lits[1:] {
		if failures >= maxFailures+len(o.swaps) || len(o.swaps) == maxSwaps || b.ctx.Err() != nil {
			break
		}
		if slices.ContainsFunc(o.swaps, func(s *swap) bool { return s.partner == l || s.partner == -o.leader }) {
			continue
		}
		finder.limit = b.budget
		before := finder.work
		s := finder.find(o.leader, l)
		if s == nil {
			failures++
			continue
		}
		o.swaps, o.work = append(o.swaps, s), o.work+finder.work-before
		moved := int64(len(s.clauses)) * int64(f.NumLits()) / int64(f.NumClauses())
		b.budget = min(b.budget+creditPerLiteral*moved, maxBudget)
	}
	return o
}
