// Package derive writes extended-resolution proofs as DRAT and LRAT steps. Its
// callers define gates and state lemmas with the few clauses they follow from;
// it finds the hints, so a lemma that does not follow is an error here and never
// a wrong proof.
package derive

import (
	"context"
	"fmt"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
	"github.com/cdcl/cdcl/solver/proof"
)

// The constants may stand wherever a literal may. They never reach the proof.
const (
	True  cnf.Lit = cnf.MaxVar + 1
	False         = -True
)

// A Clause is one that the proof holds. The zero Clause stands for a tautology.
type Clause struct {
	id   proof.ID
	lits []cnf.Lit
}

// Lits returns the literals of c, which the caller must not change.
func (c Clause) Lits() []cnf.Lit { return c.lits }

// ID returns c's ID in the proof.
func (c Clause) ID() proof.ID { return c.id }

// Input returns clause i of the formula that is being refuted.
func Input(f *cnf.Formula, i int) Clause { return Clause{proof.ID(i + 1), f.Clause(i)} }

// A Prover writes one proof. After a failure or the empty clause it does nothing.
type Prover struct {
	ctx     context.Context
	sink    proof.Sink
	err     error
	refuted bool

	// drat-trim pays for each RAT step by the number of variables, so one that no
	// clause mentions any more is used again. That stops at the first unit lemma,
	// because drat-trim does not delete the reason for a fixed variable. It is
	// never done in LRAT, where lrat-check wants a definition's variable unseen.
	recycling bool
	uses      []int32 // by variable: 1 + the clauses that mention a gate's output
	free      []cnf.Lit

	holds   []bool // by slot
	trail   []cnf.Lit
	hints   []proof.ID
	cleaner occur.Cleaner
}

// New returns a Prover that refutes f into the sink.
func New(ctx context.Context, f *cnf.Formula, sink proof.Sink) *Prover {
	return &Prover{ctx: ctx, sink: sink, holds: make([]bool, occur.Slots(f)), uses: make([]int32, f.NumVars()+1)}
}

// Recycle lets the prover reuse variables. Unit propagation must fix nothing in the formula.
func (p *Prover) Recycle() { p.recycling = !p.sink.NeedsHints() }

// Err returns the first failure: of a lemma, of the sink, or of the context.
func (p *Prover) Err() error {
	if p.err == nil && !p.refuted {
		p.err = p.ctx.Err()
	}
	if p.err == nil {
		p.err = p.sink.Err()
	}
	return p.err
}

// Done reports whether further steps are pointless.
func (p *Prover) Done() bool { return p.Err() != nil || p.refuted }

// Finish returns nil only if the empty clause was derived and nothing failed.
func (p *Prover) Finish() error {
	if p.Err() == nil && !p.refuted {
		p.err = fmt.Errorf("internal error: the proof ends without the empty clause")
	}
	return p.err
}

// A Gate is a literal together with the clauses that define it.
type Gate struct {
	Out cnf.Lit
	Def []Clause
}

// And defines a literal that holds when a and b do.
func (p *Prover) And(a, b cnf.Lit) Gate { return p.Ite(b, a, False) }

// Or defines a literal that holds when a or b does.
func (p *Prover) Or(a, b cnf.Lit) Gate { return p.Ite(b, True, a) }

// Xor defines a literal that holds when a and b differ.
func (p *Prover) Xor(a, b cnf.Lit) Gate { return p.Ite(b, -a, a) }

// Ite defines a literal that equals then where cond holds, and otherwise otherwise.
func (p *Prover) Ite(cond, then, otherwise cnf.Lit) Gate {
	switch {
	case cond == True || then == otherwise:
		return Gate{Out: then}
	case cond == False:
		return Gate{Out: otherwise}
	case then == True && otherwise == False:
		return Gate{Out: cond}
	case then == False && otherwise == True:
		return Gate{Out: -cond}
	}
	g := Gate{Out: p.newVar(), Def: make([]Clause, 0, 4)}
	g.Def = p.define(g.Def, nil, g.Out, -cond, -then)
	g.Def = p.define(g.Def, nil, g.Out, cond, -otherwise)
	var candidates []proof.ID // each resolvent with one of them is a tautology
	for _, c := range g.Def {
		candidates = append(candidates, -c.id)
	}
	g.Def = p.define(g.Def, candidates, -g.Out, -cond, then)
	g.Def = p.define(g.Def, candidates, -g.Out, cond, otherwise)
	return g
}

func (p *Prover) define(def []Clause, hints []proof.ID, pivot, a, b cnf.Lit) []Clause {
	if rest, live := p.simplify([]cnf.Lit{a, b}); live {
		def = append(def, p.add(append([]cnf.Lit{pivot}, rest...), hints))
	}
	return def
}

func (p *Prover) newVar() cnf.Lit {
	if n := len(p.free); n > 0 {
		v := p.free[n-1]
		p.free = p.free[:n-1]
		return v
	}
	v := p.sink.NewVar()
	for len(p.uses) <= int(v) {
		p.uses, p.holds = append(p.uses, 0), append(p.holds, false, false)
	}
	p.uses[v] = 1
	return cnf.Lit(v)
}

// simplify returns a new slice without constants and repeats, or false for a tautology.
func (p *Prover) simplify(lits []cnf.Lit) ([]cnf.Lit, bool) {
	if slices.Contains(lits, True) {
		return nil, false
	}
	kept := append(make([]cnf.Lit, 0, len(lits)), lits...)
	kept = slices.DeleteFunc(kept, func(l cnf.Lit) bool { return l == False })
	clean, live := p.cleaner.Clean(kept, nil)
	return append(kept[:0], clean...), live
}

func (p *Prover) add(lits []cnf.Lit, hints []proof.ID) Clause {
	if p.err != nil || p.refuted {
		return Clause{}
	}
	return p.Adopt(lits, p.sink.Add(lits, hints))
}

// Adopt takes in a clause that is already in the proof. If the steps towards it
// were not the prover's, it must be a unit or empty, which ends recycling.
func (p *Prover) Adopt(lits []cnf.Lit, id proof.ID) Clause {
	p.refuted = len(lits) == 0
	p.recycling = p.recycling && len(lits) > 1
	for _, l := range lits {
		if p.uses[l.Var()] > 0 {
			p.uses[l.Var()]++
		}
	}
	return Clause{id, lits}
}

// Delete removes clauses that no later step needs. Units stay, as checkers differ on them.
func (p *Prover) Delete(clauses ...Clause) {
	for _, c := range clauses {
		if len(c.lits) < 2 || p.err != nil || p.refuted {
			continue
		}
		p.sink.Delete(c.id, c.lits)
		for _, l := range c.lits {
			if v := l.Var(); p.uses[v] > 1 {
				if p.uses[v]--; p.uses[v] == 1 && p.recycling {
					p.free = append(p.free, cnf.Lit(v))
				}
			}
		}
	}
}

// Lemma derives a clause that follows from the premises by unit propagation.
func (p *Prover) Lemma(lits []cnf.Lit, premises ...Clause) Clause {
	return p.ByCases(lits, nil, premises...)
}

// ByCases derives a clause that follows from the premises by unit propagation
// once the cases have values. There must be few of them.
func (p *Prover) ByCases(lits, cases []cnf.Lit, premises ...Clause) Clause {
	lits, live := p.simplify(lits)
	if !live || p.err != nil || p.refuted {
		return Clause{}
	}
	follows, open := p.propagate(lits, cases, premises)
	if follows {
		return p.add(lits, p.hints)
	}
	if open < 0 {
		p.err = fmt.Errorf("internal error: the lemma %v does not follow from its premises", lits)
		return Clause{}
	}
	rest := cases[open+1:]
	half := p.ByCases(append(slices.Clip(lits), cases[open]), rest, premises...)
	whole := p.ByCases(lits, rest, append([]Clause{half}, premises...)...)
	p.Delete(half)
	return whole
}

// propagate makes lits false and reports whether the premises then clash, which
// leaves the hints in p.hints. If not, it returns the first open case, or -1.
// The premises are few and new each time, so it reads them over and needs no index.
func (p *Prover) propagate(lits, cases []cnf.Lit, premises []Clause) (follows bool, open int) {
	p.trail, p.hints = p.trail[:0], p.hints[:0]
	for _, l := range lits {
		p.assign(-l)
	}
	for before := -1; before < len(p.trail) && !follows; {
		before = len(p.trail)
		follows = slices.ContainsFunc(premises, p.apply)
	}
	open = slices.IndexFunc(cases, func(l cnf.Lit) bool {
		return l.Valid() && !p.holds[unit.Slot(l)] && !p.holds[unit.Slot(-l)]
	})
	for _, l := range p.trail {
		p.holds[unit.Slot(l)] = false
	}
	return follows, open
}

func (p *Prover) assign(l cnf.Lit) {
	p.holds[unit.Slot(l)] = true
	p.trail = append(p.trail, l)
}

// apply uses c as a hint if it is unit or false, and reports whether it is false.
func (p *Prover) apply(c Clause) bool {
	if c.lits == nil {
		return false
	}
	var open cnf.Lit
	for _, l := range c.lits {
		i := unit.Slot(l)
		if p.holds[i^1] {
			continue
		}
		if p.holds[i] || open != 0 {
			return false
		}
		open = l
	}
	p.hints = append(p.hints, c.id)
	if open != 0 {
		p.assign(open)
	}
	return open == 0
}

// Clash derives that the literals cannot all hold, which unit propagation in
// the index must show. The index is left as it was.
func (p *Prover) Clash(index *occur.Propagator, lits ...cnf.Lit) Clause {
	defer index.Undo(len(index.Trail))
	last := occur.None
	for _, l := range lits {
		if index.Values.Of(l) < 0 {
			last = index.Reason(l)
			break
		}
		if !index.Assume(l) {
			last = index.Conflict
			break
		}
	}
	var premises []Clause
	if last != occur.None {
		for _, id := range index.Hints(last) {
			premises = append(premises, Input(index.F, int(id-1)))
		}
	}
	return p.Lemma(Negated(lits), premises...)
}

// Negated returns the clause that forbids the literals to hold together.
func Negated(lits []cnf.Lit) []cnf.Lit {
	clause := make([]cnf.Lit, len(lits), len(lits)+1)
	for i, l := range lits {
		clause[i] = -l
	}
	return clause
}
