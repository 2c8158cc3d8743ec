package conquer

import (
	"context"
	"time"

	"github.com/cdcl/cdcl/cmd/cdcl-cluster/internal/broker"
	"github.com/cdcl/cdcl/cmd/internal/proving"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
)

// resplitCubes is how many cubes are made of one that ran past its budget.
const resplitCubes = 8

// solve carries out a task. It returns the result, and the object that goes with it.
func (j *Job) solve(ctx context.Context, task broker.Task) (result broker.Result, object []byte, err error) {
	start := time.Now()
	defer func() { result.Work.Time = time.Since(start) }()
	result.Cube = task.Cube

	limited, cancel := context.WithTimeout(ctx, task.Budget)
	defer cancel()
	if object, err = j.search(limited, &result); err != nil || result.Outcome != "" {
		return result, object, err
	}
	n := resplitCubes
	if len(task.Cube) == 0 {
		n = j.Spec.Cubes
	}
	cubes, err := solver.Split(ctx, j.Formula, task.Cube, n)
	if err == nil && len(cubes) > 1 {
		result.Outcome, object = broker.Split, encodeLists(cubes...)
	} else if err == nil {
		// Lookahead alone decides the cube, so the search will not take long.
		object, err = j.search(ctx, &result)
	}
	if err == nil {
		err = ctx.Err()
	}
	return result, object, err
}

// search solves the formula with the result's cube as unit clauses, which lets
// the solver simplify with them. It sets the outcome unless ctx ends first.
func (j *Job) search(ctx context.Context, result *broker.Result) (object []byte, err error) {
	f := withUnits(j.Formula, result.Cube)
	opts := solver.Options{Seed: j.Spec.Seed}
	part := newPart(f, j.Spec.Proof.Hints)
	if j.Spec.Proof.Steps {
		opts.Proof = part
		if len(result.Cube) > 0 || j.Spec.Proof.Resolution {
			proving.KeepToResolution(&opts)
		}
	}
	found, err := solver.Solve(ctx, f, opts)
	result.Engine = string(found.Engine)
	result.Work = broker.Work{
		Conflicts: found.Stats.Conflicts, Decisions: found.Stats.Decisions, Propagations: found.Stats.Propagations, Restarts: found.Stats.Restarts,
	}
	switch found.Status {
	case solver.Sat:
		result.Outcome, object = broker.Satisfied, encodeLists(found.Model.Lits())
	case solver.Unsat:
		result.Outcome, object = broker.Refuted, part.data
	}
	return object, err
}

func withUnits(f *cnf.Formula, cube []cnf.Lit) *cnf.Formula {
	f = f.Clone()
	for _, l := range cube {
		f.Add(l)
	}
	return f
}
