package check

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
)

// dratStep is a step that took effect.
type dratStep struct {
	place
	clause   ref
	pivot    lit
	trail    int32 // the trail's length before the step
	deletion bool
}

// dratChecker checks backward (Heule, Hunt and Wetzler, "Trimming while
// checking clausal proofs"): it applies the steps unchecked until unit
// propagation conflicts, then undoes them one by one, and checks only the
// lemmas that this conflict, or the check of a later lemma, made use of.
type dratChecker struct {
	redundancy
	names  *numbering
	opts   Options
	inputs []ref
	steps  []dratStep
	// Active clauses are found by fingerprint; older leads to an equal clause.
	newest map[uint64]ref
	older  map[ref]ref
	result Result
}

func checkDRAT(ctx context.Context, f *cnf.Formula, steps *reader, opts Options) (Result, error) {
	c := &dratChecker{names: newNumbering(f), opts: opts, newest: make(map[uint64]ref, f.NumClauses()), older: map[ref]ref{}}
	if int64(f.NumLits())+int64(f.NumClauses()) >= maxArena {
		return Result{}, place{}.errorf("the formula is past the limit of %d literals and clauses for a DRAT check", maxArena)
	}
	c.arena = make([]lit, 1, 1+f.NumLits()+f.NumClauses())
	for _, clause := range f.Clauses() {
		c.inputs = append(c.inputs, c.remember(c.names.convert(clause)))
	}
	conflict, err := c.apply(ctx, steps)
	if err == nil {
		err = c.checkBackward(ctx, conflict)
	}
	if err == nil && opts.Core {
		for i, clause := range c.inputs {
			if c.is(clause, coreFlag) {
				c.result.Core = append(c.result.Core, i)
			}
		}
	}
	return c.result, err
}

// remember stores a clause where a deletion will find it.
func (c *dratChecker) remember(lits []lit) ref {
	c.grow(c.names.size())
	clause, key := c.store(lits), fingerprint(lits)
	if twin, found := c.newest[key]; found {
		c.older[clause] = twin
	}
	c.newest[key] = clause
	return clause
}

// forget returns the clause that a deletion means, or 0 if it is to be ignored.
// Solvers count on checkers to keep the clauses that imply a unit. Keeping a
// clause is sound, as every later RAT check then takes it into account.
func (c *dratChecker) forget(lits []lit) ref {
	key := fingerprint(lits)
	clause := c.newest[key]
	if clause == 0 || c.isReason(clause) {
		return 0
	}
	if twin, found := c.older[clause]; found {
		c.newest[key] = twin
		delete(c.older, clause)
	} else {
		delete(c.newest, key)
	}
	return clause
}

func (c *dratChecker) insertInputs() (conflict ref) {
	for _, clause := range c.inputs {
		if conflict = c.insert(clause); conflict != 0 {
			break
		}
	}
	return conflict
}

// apply reads and applies steps until a clause is false.
func (c *dratChecker) apply(ctx context.Context, steps *reader) (ref, error) {
	conflict := c.insertInputs()
	for conflict == 0 {
		s, err := steps.next()
		if err != nil {
			return 0, err
		}
		if s == nil {
			return 0, errUnfinished(steps.step.step)
		}
		if err := c.opts.poll(ctx, s.step, 0); err != nil {
			return 0, err
		}
		lits := c.names.convert(s.clause)
		applied := dratStep{place: s.place, trail: int32(len(c.trail)), deletion: s.deletion}
		if s.deletion {
			if applied.clause = c.forget(lits); applied.clause == 0 {
				continue
			}
			c.deactivate(applied.clause)
		} else {
			if len(lits) >= maxArena-len(c.arena) {
				return 0, s.errorf("the proof is past the limit of %d literals and clauses for DRAT; use LRAT", maxArena)
			}
			if len(lits) > 0 {
				applied.pivot = lits[0]
			}
			applied.clause = c.remember(lits)
			conflict = c.insert(applied.clause)
			c.result.Lemmas++
		}
		c.steps = append(c.steps, applied)
	}
	c.newest, c.older = nil, nil
	return conflict, nil
}

func (c *dratChecker) checkBackward(ctx context.Context, conflict ref) error {
	c.markConflict(conflict)
	if len(c.steps) == 0 {
		return nil
	}
	// Deleted clauses are about to return, and must not find their old watches.
	c.undo(int(c.steps[len(c.steps)-1].trail))
	c.rewatch()
	for i, s := range slices.Backward(c.steps) {
		if err := c.opts.poll(ctx, int64(len(c.steps)-i), int64(len(c.steps))); err != nil {
			return err
		}
		if s.deletion {
			c.activate(s.clause)
			continue
		}
		c.deactivate(s.clause)
		c.undo(int(s.trail))
		if !c.is(s.clause, coreFlag) {
			continue
		}
		c.result.Checked++
		if c.implied(c.lits(s.clause)) {
			continue
		}
		c.result.RAT++
		if !c.hasRAT(s.clause, s.pivot) {
			return c.firstBadStep(ctx, i)
		}
	}
	return nil
}

// firstBadStep checks every lemma in order up to one that is known to be bad,
// because that one may only be the consequence of an earlier fault.
func (c *dratChecker) firstBadStep(ctx context.Context, bad int) error {
	c.restartAllCore()
	c.insertInputs()
	for i, s := range c.steps[:bad] {
		if err := c.opts.poll(ctx, int64(i), int64(bad)); err != nil {
			return err
		}
		if s.deletion {
			c.deactivate(s.clause)
			continue
		}
		if !c.implied(c.lits(s.clause)) && !c.hasRAT(s.clause, s.pivot) {
			bad = i
			break
		}
		c.insert(s.clause)
		c.indexClause(s.clause)
	}
	s := c.steps[bad]
	lits := c.lits(s.clause)
	if len(lits) == 0 {
		return s.errorf("the empty clause does not follow by unit propagation")
	}
	// Watching has reordered the literals; put at least the first one back.
	i := slices.Index(lits, s.pivot)
	lits[0], lits[i] = lits[i], lits[0]
	return s.errorf("%s follows neither by unit propagation nor as a RAT", c.names.describe(lits))
}
