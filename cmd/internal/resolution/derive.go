package resolution

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// Step is a clause of the formula, or the resolvent of two earlier steps.
type Step struct {
	Clause []cnf.Lit
	// Given is the clause's number in the formula, from 1, or 0 for a resolvent.
	Given int
	// Parents are step numbers, from 1, and Pivot the variable they disagree on.
	Parents [2]int
	Pivot   cnf.Var
}

// Steps returns the given clauses that the refutation uses, in their order, and
// then the resolvents that lead to the empty clause.
func (r *Recorder) Steps(ctx context.Context) ([]Step, error) {
	switch {
	case r.err != nil:
		return nil, r.err
	case !r.refuted:
		return nil, ErrNoRefutation
	case r.size > MaxSize:
		return nil, ErrTooLong
	}
	d := deriver{formula: r.formula, stepOf: map[proof.ID]int{}, isFalse: map[cnf.Lit]bool{}}
	last := 0
	for i, needed := range r.needed() {
		if !needed {
			continue
		}
		id := proof.ID(r.formula.NumClauses() + 1 + i)
		var err error
		if last, err = d.derive(r.lemmas[i]); err != nil {
			return nil, fmt.Errorf("lemma %d: %w", id, err)
		}
		if d.size > MaxSize {
			return nil, ErrTooLong
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d.stepOf[id] = last
	}
	return trim(d.steps[:last]), nil
}

// needed marks the lemmas that the last one rests on.
func (r *Recorder) needed() []bool {
	needed := make([]bool, len(r.lemmas))
	needed[len(needed)-1] = true
	for i, l := range slices.Backward(r.lemmas) {
		for _, hint := range l.hints {
			if j := hint - proof.ID(r.formula.NumClauses()+1); needed[i] && 0 <= j && j < proof.ID(i) {
				needed[j] = true
			}
		}
	}
	return needed
}

// deriver replays lemmas as chains of resolution. A chain may end in a part of
// its lemma, so hints are propagated afresh over what was really derived.
type deriver struct {
	formula *cnf.Formula
	steps   []Step
	size    int64
	stepOf  map[proof.ID]int // 0 for a tautology, which no chain needs
	isFalse map[cnf.Lit]bool
}

type implication struct {
	lit    cnf.Lit
	reason int
}

// derive returns the number of a step whose clause is part of the lemma.
func (d *deriver) derive(l lemma) (int, error) {
	clear(d.isFalse)
	for _, lit := range l.clause {
		if d.isFalse[-lit] {
			return 0, nil
		}
		d.isFalse[lit] = true
	}
	var trail []implication
	for _, hint := range l.hints {
		step := d.step(hint)
		if step == 0 {
			continue
		}
		open := slices.DeleteFunc(slices.Clone(d.steps[step-1].Clause), func(lit cnf.Lit) bool { return d.isFalse[lit] })
		if len(open) == 0 {
			return d.resolveAlong(trail, step), nil
		}
		if len(open) == 1 && !d.isFalse[-open[0]] {
			d.isFalse[-open[0]] = true
			trail = append(trail, implication{open[0], step})
		}
	}
	return 0, fmt.Errorf("%v does not follow from its hints by resolution", l.clause)
}

// resolveAlong resolves the implied literals out of a false clause, latest first.
func (d *deriver) resolveAlong(trail []implication, step int) int {
	for _, implied := range slices.Backward(trail) {
		clause := d.steps[step-1].Clause
		if !slices.Contains(clause, -implied.lit) || d.size > MaxSize {
			continue
		}
		pivot := implied.lit.Var()
		resolvent := slices.DeleteFunc(slices.Concat(clause, d.steps[implied.reason-1].Clause), func(l cnf.Lit) bool { return l.Var() == pivot })
		step = d.add(Step{Clause: resolvent, Parents: [2]int{step, implied.reason}, Pivot: pivot})
	}
	return step
}

func (d *deriver) step(id proof.ID) int {
	step, known := d.stepOf[id]
	if !known && 0 < id && id <= proof.ID(d.formula.NumClauses()) {
		step = d.add(Step{Clause: slices.Clone(d.formula.Clause(int(id - 1))), Given: int(id)})
		d.stepOf[id] = step
	}
	return step
}

func (d *deriver) add(s Step) int {
	d.size += int64(len(s.Clause) + sliceWords)
	slices.SortFunc(s.Clause, func(a, b cnf.Lit) int { return cmp.Or(cmp.Compare(a.Var(), b.Var()), cmp.Compare(a, b)) })
	s.Clause = slices.Compact(s.Clause)
	d.steps = append(d.steps, s)
	return len(d.steps)
}

// trim keeps the last step and its ancestors, given clauses first, and renumbers them.
func trim(steps []Step) []Step {
	used := make([]bool, len(steps)+1)
	used[len(steps)] = true
	var given, derived []int
	for i, s := range slices.Backward(steps) {
		switch {
		case !used[i+1]:
		case s.Given > 0:
			given = append(given, i)
		default:
			derived = append(derived, i)
			used[s.Parents[0]], used[s.Parents[1]] = true, true
		}
	}
	slices.SortFunc(given, func(a, b int) int { return steps[a].Given - steps[b].Given })
	slices.Reverse(derived)

	number := make([]int, len(steps)+1)
	var kept []Step
	for _, i := range slices.Concat(given, derived) {
		s := steps[i]
		a, b := number[s.Parents[0]], number[s.Parents[1]]
		s.Parents = [2]int{min(a, b), max(a, b)}
		kept = append(kept, s)
		number[i+1] = len(kept)
	}
	return kept
}
