package maxsat

import (
	"context"
	"math"

	"github.com/cdcl/cdcl/solver/internal/branch"
	"github.com/cdcl/cdcl/solver/internal/oracle"
)

const (
	// Branch and bound gets as much work as the core-guided search on problems
	// with up to smallVars variables besides the costly ones, less on larger
	// ones, and none from maxBranchLits literals on.
	smallVars     = 300
	maxBranchLits = 200_000
	// visitsPerWork is how many of its clause visits take as long as a solver's propagation.
	visitsPerWork = 24
	// maxPause is the most work that the core-guided search does for each unit
	// of a neighbourhood search that has stopped finding better models.
	maxPause = 16
)

// turns runs the other searches in proportion to the core-guided one's work.
// They are built on their first turn, as most problems are solved before it.
type turns struct {
	*record
	ctx      context.Context
	coreWork int64 // at the last turn

	neighbours *neighbourhood
	allowance  int64 // the work that it may have done by now
	pause      int64 // grows with each turn without a better model

	tree *branch.Search
}

func (t *turns) take(coreWork int64) error {
	earned := coreWork - t.coreWork
	if earned < t.headStart || t.closed() {
		return nil
	}
	t.coreWork = coreWork
	if err := t.improve(earned); err != nil {
		return err
	}
	return t.branch()
}

func (t *turns) improve(earned int64) error {
	if t.neighbours == nil {
		t.neighbours = newNeighbourhood(t.record)
	}
	upper := t.Upper
	for t.allowance += earned / (1 + t.pause); t.neighbours.work < t.allowance && !t.closed(); {
		if err := t.neighbours.step(); err != nil {
			return err
		}
	}
	if t.pause = min(t.pause+1, maxPause); t.Upper < upper {
		t.pause = 0
	}
	return nil
}

func (t *turns) branch() error {
	if t.Formula.NumLits() >= maxBranchLits || t.Costs.total() == math.MaxInt64 {
		return nil
	}
	if t.tree == nil {
		t.tree = branch.New(t.Formula, t.Costs.terms)
	}
	excess := max(1, int64(t.Formula.NumVars()-len(t.Costs.terms))/smallVars)
	for !t.closed() && t.tree.Work()/visitsPerWork < t.coreWork/(excess*excess) {
		switch {
		case t.ctx.Err() != nil:
			return oracle.ErrStopped
		case t.tree.Finished():
			t.raise(math.MaxInt64)
		default:
			if m := t.tree.Step(t.Upper); m != nil {
				t.offer(m)
			}
		}
	}
	return nil
}
