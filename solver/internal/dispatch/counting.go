package dispatch

import (
	"context"

	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/part"
	"github.com/cdcl/cdcl/solver/internal/special/counting"
)

// countPigeons refutes a formula in which it finds more pigeons than room.
func (d *dispatcher) countPigeons(s subject) (outcome, error) {
	return d.countBy(func(ctx context.Context, index *occur.Propagator) *counting.Shortage {
		return counting.Find(ctx, index, 1)
	}, s)
}

func (d *dispatcher) countJoinedPigeons(s subject) (outcome, error) {
	if !s.joined {
		return outcome{}, nil
	}
	return d.countPigeons(s)
}

// countOpaquePigeons is countPigeons for holes whose room is kept by adders or the like.
func (d *dispatcher) countOpaquePigeons(s subject) (outcome, error) {
	return d.countBy(counting.FindOpaque, s)
}

// countRelayedPigeons is countPigeons for those that reach their holes in two steps.
func (d *dispatcher) countRelayedPigeons(s subject) (outcome, error) {
	return d.countBy(counting.FindRelayed, s)
}

func (d *dispatcher) countBy(find func(context.Context, *occur.Propagator) *counting.Shortage, s subject) (outcome, error) {
	if !d.enabled(string(Counting)) {
		return outcome{}, nil
	}
	return d.refuteBy(s.Part, find(d.ctx, s.index))
}

func (d *dispatcher) refuteBy(p part.Part, shortage *counting.Shortage) (outcome, error) {
	if shortage == nil || !d.canProve(string(Counting)) {
		return outcome{}, nil
	}
	step := outcome{Result: Result{Status: Unsat, Engine: Counting, Reason: shortage.String()}}
	d.logf("%s: %s", Counting, step.Reason)
	if p.Proof == nil {
		return step, nil
	}
	return step, shortage.Prove(d.ctx, p.Proof)
}
