package conquer

import (
	"cmp"
	"context"
	"time"

	"github.com/cdcl/cdcl/cmd/cdcl-cluster/internal/broker"
	"github.com/cdcl/cdcl/cmd/internal/proving"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
)

// resplitCubes is how many cubes are made of one that ran past its budget.
const resplitCubes = 8

// storeFunc keeps an object of the job.
type storeFunc func(name string, data []byte) error

// engine is one worker's solver for one job. It takes cubes as assumptions, so
// what it learns from one cube serves all later ones. After an error it must
// not be used again, because a piece of its proof may be missing.
type engine struct {
	formula *cnf.Formula
	spec    broker.Spec

	solver *solver.Solver
	proof  *transcript // nil if the job wants none
	before solver.Stats
}

// solve carries out a task, and stores the object that its result names.
func (e *engine) solve(ctx context.Context, task broker.Task, store storeFunc) (result broker.Result, err error) {
	start := time.Now()
	defer func() { result.Work.Time = time.Since(start) }()
	result.Cube = task.Cube

	limited, cancel := context.WithTimeout(ctx, task.Budget)
	defer cancel()
	if err := e.search(limited, &result, store); err != nil || result.Outcome != "" {
		return result, err
	}
	n := resplitCubes
	if len(task.Cube) == 0 {
		n = e.spec.Cubes
	}
	cubes, err := solver.Split(ctx, e.formula, task.Cube, n)
	switch {
	case err != nil || ctx.Err() != nil:
	case len(cubes) > 1:
		result.Outcome, result.Object = broker.Split, newName()
		err = store(result.Object, encodeLists(cubes...))
	default:
		// Lookahead alone decides the cube, so the search will not take long.
		err = e.search(ctx, &result, store)
	}
	return result, cmp.Or(err, ctx.Err())
}

// search sets the result's outcome, unless ctx ends first.
func (e *engine) search(ctx context.Context, result *broker.Result, store storeFunc) error {
	find := e.searchCube
	if len(result.Cube) == 0 {
		find = e.searchWhole
	}
	found, proof, err := find(ctx, result.Cube, store)
	if err != nil {
		return err
	}
	result.Engine = string(found.Engine)
	result.Work.Add(broker.Work{
		Conflicts: found.Stats.Conflicts, Decisions: found.Stats.Decisions, Propagations: found.Stats.Propagations, Restarts: found.Stats.Restarts,
	})
	switch found.Status {
	case solver.Sat:
		result.Outcome, result.Object = broker.Satisfied, newName()
		err = store(result.Object, encodeLists(found.Model.Lits()))
	case solver.Unsat:
		if result.Outcome = broker.Refuted; proof != nil {
			result.Object, err = proof.cut()
		}
	}
	return err
}

// searchWhole gives the dispatcher and its special engines their chance.
func (e *engine) searchWhole(ctx context.Context, _ []cnf.Lit, store storeFunc) (solver.Result, *transcript, error) {
	opts, proof := e.options(e.spec.Proof.Resolution, store)
	found, err := solver.Solve(ctx, e.formula, opts)
	return found, proof, err
}

func (e *engine) searchCube(ctx context.Context, cube []cnf.Lit, store storeFunc) (solver.Result, *transcript, error) {
	if e.solver == nil {
		// Only clauses that the formula implies can be mixed with other workers'.
		var opts solver.Options
		opts, e.proof = e.options(true, store)
		e.solver = solver.New(opts)
		e.solver.AddFormula(e.formula)
	}
	if e.proof != nil {
		e.proof.store = store
	}
	found, err := e.solver.Solve(ctx, cube...)
	total := found.Stats
	found.Stats.Conflicts -= e.before.Conflicts
	found.Stats.Decisions -= e.before.Decisions
	found.Stats.Propagations -= e.before.Propagations
	found.Stats.Restarts -= e.before.Restarts
	e.before = total
	return found, e.proof, err
}

func (e *engine) options(resolutionOnly bool, store storeFunc) (solver.Options, *transcript) {
	opts := solver.Options{Seed: e.spec.Seed}
	if !e.spec.Proof.Steps {
		return opts, nil
	}
	if resolutionOnly {
		proving.KeepToResolution(&opts)
	}
	proof := newTranscript(e.formula, e.spec.Proof.Hints, store)
	opts.Proof = proof
	return opts, proof
}
