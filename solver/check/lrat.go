package check

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// checkLRAT checks each step as it is read.
func checkLRAT(ctx context.Context, f *cnf.Formula, steps *reader, opts Options) (Result, error) {
	c := newHintChecker(f)
	var uses usage
	for !c.refuted {
		s, err := steps.next()
		if err != nil {
			return c.result, err
		}
		if s == nil {
			return c.result, errUnfinished(steps.step.step)
		}
		if err := opts.poll(ctx, s.step, 0); err != nil {
			return c.result, err
		}
		if s.deletion {
			for _, id := range s.hints {
				c.clauses.remove(id)
			}
			continue
		}
		if err := c.add(s.id, s.clause, s.hints); err != nil {
			return c.result, s.errorf("%v", err)
		}
		if opts.Core {
			uses.record(s.id, s.hints)
		}
	}
	if opts.Core {
		c.result.Core = uses.core(f.NumClauses())
	}
	return c.result, nil
}

// hintChecker follows the hints of LRAT steps. Nothing is assigned between steps.
type hintChecker struct {
	names   *numbering
	clauses *clauseTable
	isFalse []bool // by lit
	trail   []lit  // the false literals
	refuted bool
	result  Result
}

func newHintChecker(f *cnf.Formula) *hintChecker {
	names := newNumbering(f)
	return &hintChecker{names: names, clauses: newClauseTable(f, names)}
}

// add checks a lemma and keeps it.
func (c *hintChecker) add(id proof.ID, external []cnf.Lit, hints []proof.ID) error {
	if id <= proof.ID(len(c.clauses.inputs)) {
		return fmt.Errorf("ID %d is not above those of the formula's %d clauses", id, len(c.clauses.inputs))
	}
	if c.clauses.get(id) != nil {
		return fmt.Errorf("ID %d is already in use", id)
	}
	lemma := c.names.convert(external)
	c.isFalse = extend(c.isFalse, c.names.size())
	c.clauses.grow(c.names.size())
	err := c.justify(lemma, hints)
	c.undo(0)
	if err != nil {
		return fmt.Errorf("%s does not follow: %w", c.names.describe(lemma), err)
	}
	c.clauses.insert(id, lemma)
	c.result.Lemmas++
	c.result.Checked++
	c.refuted = len(lemma) == 0
	return nil
}

var errNoConflict = errors.New("its hints end without a conflict")

func (c *hintChecker) justify(lemma []lit, hints []proof.ID) error {
	if c.falsify(lemma, 0) {
		return nil
	}
	units, groups := splitHints(hints)
	if conflict, err := c.propagate(units); conflict || err != nil {
		return err
	}
	if len(lemma) == 0 {
		return errNoConflict
	}
	c.result.RAT++
	return c.justifyRAT(lemma[0], groups)
}

// splitHints cuts the hints before the first negative one.
func splitHints(hints []proof.ID) (positive, rest []proof.ID) {
	for i, id := range hints {
		if id < 0 {
			return hints[:i], hints[i:]
		}
	}
	return hints, nil
}

// justifyRAT checks that the resolvent with each candidate, a clause that holds
// the negated pivot, follows from the candidate's group of hints.
func (c *hintChecker) justifyRAT(pivot lit, groups []proof.ID) error {
	var listed []proof.ID
	for len(groups) > 0 {
		id := -groups[0]
		var units []proof.ID
		units, groups = splitHints(groups[1:])
		if !slices.Contains(c.clauses.get(id), pivot.not()) {
			return fmt.Errorf("hint -%d names no clause that holds %d", id, c.names.external(pivot.not()))
		}
		if err := c.justifyResolvent(pivot, id, units); err != nil {
			return fmt.Errorf("resolved with clause %d, %w", id, err)
		}
		listed = append(listed, id)
	}
	slices.Sort(listed)
	listed = slices.Compact(listed)
	if len(listed) == c.clauses.count[pivot.not()] {
		return nil
	}
	// A candidate may go unlisted if its resolvent needs no hints.
	for _, id := range c.clauses.holding(pivot.not()) {
		if _, found := slices.BinarySearch(listed, id); found || c.justifyResolvent(pivot, id, nil) == nil {
			continue
		}
		if len(listed) == 0 {
			return errNoConflict
		}
		return fmt.Errorf("it has no hints for its resolvent with clause %d", id)
	}
	return nil
}

func (c *hintChecker) justifyResolvent(pivot lit, candidate proof.ID, units []proof.ID) error {
	defer c.undo(len(c.trail))
	if c.falsify(c.clauses.get(candidate), pivot.not()) {
		return nil
	}
	if conflict, err := c.propagate(units); conflict || err != nil {
		return err
	}
	return errNoConflict
}

// falsify makes all literals but one false, and reports whether that is a conflict.
func (c *hintChecker) falsify(clause []lit, except lit) bool {
	for _, l := range clause {
		if l == except {
			continue
		}
		if c.isFalse[l.not()] {
			return true
		}
		c.setFalse(l)
	}
	return false
}

// propagate assigns the one literal of each hint that is not false, until a hint has none.
func (c *hintChecker) propagate(hints []proof.ID) (conflict bool, err error) {
	for _, id := range hints {
		clause := c.clauses.get(id)
		if clause == nil {
			return false, fmt.Errorf("hint %d names a clause that was deleted or never added", id)
		}
		var unit lit
		for _, l := range clause {
			if c.isFalse[l] {
				continue
			}
			if unit != 0 {
				return false, fmt.Errorf("hint %d, %s, is neither unit nor false", id, c.names.describe(clause))
			}
			unit = l
		}
		if unit == 0 {
			return true, nil
		}
		c.setFalse(unit.not())
	}
	return false, nil
}

func (c *hintChecker) setFalse(l lit) {
	if !c.isFalse[l] {
		c.isFalse[l] = true
		c.trail = append(c.trail, l)
	}
}

func (c *hintChecker) undo(length int) {
	for _, l := range c.trail[length:] {
		c.isFalse[l] = false
	}
	c.trail = c.trail[:length]
}

// usage remembers which clauses each LRAT lemma rests on.
type usage struct {
	// log holds, for each lemma, its positive hints and then its negated ID.
	log []proof.ID
}

func (u *usage) record(id proof.ID, hints []proof.ID) {
	for _, hint := range hints {
		if hint > 0 {
			u.log = append(u.log, hint)
		}
	}
	u.log = append(u.log, -id)
}

// core returns the input clauses that the last lemma rests on.
func (u *usage) core(inputs int) []int {
	needed := map[proof.ID]bool{-u.log[len(u.log)-1]: true}
	inNeededLemma := false
	for _, id := range slices.Backward(u.log) {
		if id < 0 {
			inNeededLemma = needed[-id]
			delete(needed, -id)
		} else if inNeededLemma {
			needed[id] = true
		}
	}
	var core []int
	for i := range inputs {
		if needed[proof.ID(i+1)] {
			core = append(core, i)
		}
	}
	return core
}
