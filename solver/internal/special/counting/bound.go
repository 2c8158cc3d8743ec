package counting

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/core/cdcl"
	"github.com/cdcl/cdcl/solver/internal/shared/derive"
	"github.com/cdcl/cdcl/solver/internal/shared/part"
	"github.com/cdcl/cdcl/solver/proof"
)

// maxBoundConflicts is where the search gives up on one hole.
const maxBoundConflicts = 300_000

// confirmBySearch reports whether the core can show each guessed room to be right.
func (s *Shortage) confirmBySearch(ctx context.Context) bool {
	return !slices.ContainsFunc(s.holes, func(h hole) bool {
		if h.circuit == nil {
			return false
		}
		p := derive.New(ctx, s.index.F, &nowhere{cnf.Var(s.index.F.NumVars())})
		_, bounded := newCounter(p, s.index, h).searchBound(ctx, nil, maxBoundConflicts)
		return !bounded
	})
}

// proveWithin fills c.within, for a hole that was confirmed.
func (c *counter) proveWithin(ctx context.Context, sink proof.Sink) {
	c.within = make([]derive.Clause, len(c.seats)+1)
	c.within[len(c.seats)], _ = c.searchBound(ctx, sink, cdcl.NoLimit) // it fails only with the context or the sink
	for i := len(c.seats) - 1; i > 0 && !c.Done(); i-- {
		c.within[i] = c.Lemma([]cnf.Lit{-c.atLeast[i][c.room+1].Out}, append([]derive.Clause{c.within[i+1]}, c.atLeast[i+1][c.room+1].Def...)...)
	}
}

// searchBound has the core show, from the hole's circuit, that the counter stays within
// the room. Unless sink is nil, it returns that unit clause, proved there.
func (c *counter) searchBound(ctx context.Context, sink proof.Sink, conflicts int64) (derive.Clause, bool) {
	over := c.atLeast[len(c.seats)][c.room+1].Out
	if over == derive.False || c.Done() {
		return derive.Clause{}, over == derive.False
	}
	var clauses []derive.Clause
	for _, i := range c.circuit {
		clauses = append(clauses, derive.Input(c.index.F, int(i)))
	}
	for _, row := range c.atLeast {
		for _, gate := range row {
			clauses = append(clauses, gate.Def...)
		}
	}
	f, ids := new(cnf.Formula), make([]proof.ID, len(clauses))
	for i, clause := range clauses {
		f.Add(clause.Lits()...)
		ids[i] = clause.ID()
	}
	last := &lastStep{Sink: sink}
	if sink != nil {
		sink = part.Translate(last, part.SameNames(f.NumVars()), func() []proof.ID { return ids })
	}
	core := bareCore(sink)
	if core.AddFormula(ctx, f, 0) < f.NumClauses() || core.Solve(ctx, []cnf.Lit{over}, conflicts) != cdcl.Unsat {
		return derive.Clause{}, false
	}
	if sink == nil {
		return derive.Clause{}, true
	}
	return c.Adopt(last.clause, last.id), true
}

// bareCore does not simplify, which would delete clauses that the rest of the proof needs.
func bareCore(sink proof.Sink) *cdcl.Solver {
	return cdcl.New(cdcl.Config{Proof: sink, Disabled: cdcl.AllTechniques &^ (cdcl.ReuseTrail | cdcl.Shrink | cdcl.BumpReasons)})
}

// lastStep passes a proof on. After a failed assumption, the core's last step is its negation.
type lastStep struct {
	proof.Sink
	clause []cnf.Lit
	id     proof.ID
}

func (l *lastStep) Add(clause []cnf.Lit, hints []proof.ID) proof.ID {
	l.clause, l.id = append(l.clause[:0], clause...), l.Sink.Add(clause, hints)
	return l.id
}

// nowhere is a proof that keeps nothing, for when only the definitions are wanted.
type nowhere struct{ last cnf.Var }

func (*nowhere) Add([]cnf.Lit, []proof.ID) proof.ID { return 0 }
func (*nowhere) Delete(proof.ID, []cnf.Lit)         {}
func (n *nowhere) NewVar() cnf.Var                  { n.last++; return n.last }
func (*nowhere) NeedsHints() bool                   { return false }
func (*nowhere) Err() error                         { return nil }
