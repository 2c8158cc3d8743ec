// Package unit is unit propagation over a fixed formula, for searches that
// need to see the clauses that remain and so cannot use the CDCL core: model
// counting, enumeration, lookahead and branch and bound. It also has the
// occurrence lists that every engine but the core uses.
//
// It propagates by watches, for the counter's hot path: with the counters of
// package occur, learnt clauses made counting up to 1.8 times as slow. Those in
// turn are for the dispatcher's, where one pass by watches takes 7 times as long.
package unit

import (
	"cmp"
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/halt"
)

// Propagator keeps a partial assignment closed under unit propagation.
//
// Each long clause is watched by its first two literals. After propagation
// without a conflict, a watched literal is false only if the clause is
// satisfied, which undoing assignments preserves.
type Propagator struct {
	// Work counts the literals and clauses visited. Users add their own visits.
	Work   int64
	listed int64 // the entries of the lists that propagation went through

	ctx    context.Context
	values []int8  // by Slot: 1 true, -1 false, 0 free
	causes []cause // by variable; stale while it is free
	trail  []cnf.Lit
	head   int       // trail[:head] has been propagated
	marks  []int     // marks[i] is the trail's length before guess i
	guess  []cnf.Lit // the assumed literals, oldest first
	// The last conflict: a literal that is false, and the cause that would have made it true.
	clash      cnf.Lit
	clashCause cause

	// arena holds each long clause as its size and its literals, which are
	// reordered in place. The size is negated while the clause is switched off.
	// The formula's clauses come first, and then those that were learnt.
	arena   []cnf.Lit
	refs    []ref // of the formula's long clauses
	occurs  Index[int32]
	partner Index[cnf.Lit]
	watches [][]watch
}

// ref is where a clause's literals start in the arena. It is never 0.
type ref int32

// A cause is a long clause, or the false literal of a binary one, or neither for a guess or a unit.
type cause struct {
	level  int32
	clause ref
	other  cnf.Lit
}

// watch skips its clause for as long as the blocker is true.
type watch struct {
	clause  ref
	blocker cnf.Lit
}

// New propagates the unit clauses of f, and reports false if that refutes it.
// The clauses of three or more literals are the long ones. It may halt, as may
// [Propagator.Residual] and a very long propagation.
func New(ctx context.Context, f *cnf.Formula) (*Propagator, bool) { return build(ctx, f, 3) }

// NewAllLong is [New] with the binary clauses among the long ones, so that any can be switched off.
func NewAllLong(ctx context.Context, f *cnf.Formula) (*Propagator, bool) { return build(ctx, f, 2) }

func build(ctx context.Context, f *cnf.Formula, shortestLong int) (*Propagator, bool) {
	slots := Slots(f.NumVars())
	p := &Propagator{ctx: ctx, values: make([]int8, slots), causes: make([]cause, slots/2), watches: make([][]watch, slots)}
	var pairs, long cnf.Formula
	pairs.Declare(f.NumVars())
	long.Declare(f.NumVars())
	var clause []cnf.Lit
	consistent := true
	for _, given := range halt.Clauses(ctx, f) {
		var tautology bool
		clause, tautology = Normalize(append(clause[:0], given...))
		switch {
		case tautology:
		case len(clause) == 0:
			consistent = false
		case len(clause) == 1:
			consistent = p.enqueue(clause[0], cause{}) && consistent
		case len(clause) < shortestLong:
			pairs.Add(clause...)
		default:
			long.Add(clause...)
		}
	}
	p.occurs = Occurrences(ctx, &long)
	p.partner = Partners(ctx, &pairs)
	p.arena, p.refs = make([]cnf.Lit, 0, long.NumLits()+long.NumClauses()), make([]ref, long.NumClauses())
	for id, clause := range halt.Clauses(ctx, &long) {
		p.refs[id] = p.store(clause)
	}
	return p, consistent && p.propagate()
}

// Normalize sorts a clause in place and drops its repeated literals. It also
// reports whether the clause holds a literal and its opposite.
func Normalize(clause []cnf.Lit) (_ []cnf.Lit, tautology bool) {
	slices.SortFunc(clause, func(a, b cnf.Lit) int { return cmp.Compare(Slot(a), Slot(b)) })
	clause = slices.Compact(clause)
	for i := 1; i < len(clause); i++ {
		if clause[i] == clause[i-1].Not() {
			return clause, true
		}
	}
	return clause, false
}

func (p *Propagator) store(clause []cnf.Lit) ref {
	c := ref(len(p.arena) + 1)
	p.arena = append(append(p.arena, cnf.Lit(len(clause))), clause...)
	p.watch(clause[0], watch{c, clause[1]})
	p.watch(clause[1], watch{c, clause[0]})
	return c
}

func (p *Propagator) lits(c ref) []cnf.Lit { return p.arena[c : c+ref(p.arena[c-1].Var())] }

func (p *Propagator) watch(l cnf.Lit, w watch) {
	p.watches[Slot(l)] = append(p.watches[Slot(l)], w)
}

// Effort is Work that also tells a dense formula from a sparse one.
func (p *Propagator) Effort() int64 { return p.Work + p.listed/8 }

// NumVars returns the number of variables.
func (p *Propagator) NumVars() int { return len(p.causes) - 1 }

// NumLong returns the number of long clauses.
func (p *Propagator) NumLong() int { return len(p.refs) }

// Long returns a long clause. Propagation reorders it.
func (p *Propagator) Long(id int32) []cnf.Lit { return p.lits(p.refs[id]) }

// Switch turns a long clause off for propagation, or on again. There must be no assumption.
func (p *Propagator) Switch(id int32, on bool) {
	size := &p.arena[p.refs[id]-1]
	*size = size.Var().Lit(on)
}

// LongWith returns the long clauses that hold l.
func (p *Propagator) LongWith(l cnf.Lit) []int32 { return p.occurs.Of(l) }

// Partners returns the other literal of each binary clause that holds l.
func (p *Propagator) Partners(l cnf.Lit) []cnf.Lit { return p.partner.Of(l) }

// Values returns the assignment by [Slot], as it changes: 1 is true, -1 false and 0 free.
func (p *Propagator) Values() []int8 { return p.values }

// True reports whether l is assigned and holds.
func (p *Propagator) True(l cnf.Lit) bool { return p.values[Slot(l)] > 0 }

// Free reports whether l is unassigned.
func (p *Propagator) Free(l cnf.Lit) bool { return p.values[Slot(l)] == 0 }

// Remaining returns the number of free literals in a long clause, or 0 if it is satisfied.
func (p *Propagator) Remaining(id int32) int {
	free := 0
	for _, l := range p.Long(id) {
		value := p.values[Slot(l)]
		if value > 0 {
			return 0
		}
		free += 1 + int(value)
	}
	return free
}

// Trail returns the true literals in the order of their assignment.
func (p *Propagator) Trail() []cnf.Lit { return p.trail }

// Assumed returns the literals given to Assume and not yet undone.
func (p *Propagator) Assumed() []cnf.Lit { return p.guess }

// Level returns the number of assumptions in force.
func (p *Propagator) Level() int { return len(p.guess) }

// Assume opens a level, makes l true and propagates. It reports false on a
// conflict, after which that level must be undone.
func (p *Propagator) Assume(l cnf.Lit) bool {
	p.marks = append(p.marks, len(p.trail))
	p.guess = append(p.guess, l)
	return p.enqueue(l, cause{}) && p.propagate()
}

// Fix adds a unit clause. There must be no assumption, and the formula must keep a model.
func (p *Propagator) Fix(l cnf.Lit) {
	p.enqueue(l, cause{})
	p.propagate()
}

// Undo takes back all but the first level assumptions.
func (p *Propagator) Undo(level int) {
	if level >= len(p.marks) {
		return
	}
	mark := p.marks[level]
	for _, l := range p.trail[mark:] {
		slot := Slot(l)
		p.values[slot], p.values[slot^1] = 0, 0
	}
	p.trail, p.head = p.trail[:mark], mark
	p.marks, p.guess = p.marks[:level], p.guess[:level]
}

func (p *Propagator) enqueue(l cnf.Lit, why cause) bool {
	slot := Slot(l)
	if p.values[slot] != 0 {
		p.clash, p.clashCause = l, why
		return p.values[slot] > 0
	}
	why.level = int32(len(p.marks))
	p.values[slot], p.values[slot^1], p.causes[slot>>1] = 1, -1, why
	p.trail = append(p.trail, l)
	return true
}

func (p *Propagator) propagate() bool {
	for ; p.head < len(p.trail); p.head++ {
		falsified := p.trail[p.head].Not()
		p.Work++
		p.listed += int64(len(p.Partners(falsified)) + len(p.watches[Slot(falsified)]))
		halt.Every(p.ctx, p.head)
		for _, other := range p.Partners(falsified) {
			if !p.True(other) && !p.enqueue(other, cause{other: falsified}) {
				return false
			}
		}
		if !p.visitWatches(falsified) {
			return false
		}
	}
	return true
}

// visitWatches moves each watch off a literal that has become false, or else
// assigns the clause's last literal.
func (p *Propagator) visitWatches(falsified cnf.Lit) bool {
	watches := p.watches[Slot(falsified)]
	kept, consistent := watches[:0], true
	for _, w := range watches {
		if !consistent || p.True(w.blocker) || p.arena[w.clause-1] < 0 {
			kept = append(kept, w)
			continue
		}
		clause := p.lits(w.clause)
		w.blocker = clause[0] ^ clause[1] ^ falsified
		if p.True(w.blocker) {
			kept = append(kept, w)
		} else if !p.rewatch(clause, w) {
			kept = append(kept, w)
			consistent = p.enqueue(w.blocker, cause{clause: w.clause})
		}
	}
	p.watches[Slot(falsified)] = kept
	return consistent
}

// rewatch looks for a literal that is not false to watch beside w's blocker.
func (p *Propagator) rewatch(clause []cnf.Lit, w watch) bool {
	for i := 2; i < len(clause); i++ {
		if l := clause[i]; p.values[Slot(l)] >= 0 {
			clause[0], clause[1], clause[i] = w.blocker, l, clause[0]^clause[1]^w.blocker
			p.watch(l, w)
			return true
		}
	}
	return false
}
