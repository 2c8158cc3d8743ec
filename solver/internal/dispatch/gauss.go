package dispatch

import (
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/part"
	"github.com/cdcl/cdcl/solver/internal/special/gauss"
)

// eliminateXORs decides a formula by its XORs.
func (d *dispatcher) eliminateXORs(s subject) (outcome, error) {
	if !d.enabled(string(Gauss)) {
		return outcome{}, nil
	}
	xors := gauss.Recover(s.index)
	if xors.Longest() < 3 { // equivalences are everyday work for the search
		return outcome{}, nil
	}
	step, err := d.solveXORs(s.Part, xors)
	if step.Status != Unknown || err != nil || !xors.Dominates() {
		return step, err
	}
	s.xors = xors
	return outcome{change: restated, next: s}, nil
}

// rewriteXORs lets the XORs help the search. That would hide an adder's pigeons, so it follows the counting.
func (d *dispatcher) rewriteXORs(s subject) (outcome, error) {
	xors, track := s.xors, s.Proof != nil
	if xors == nil {
		return outcome{}, nil
	}
	if projected := xors.Project(d.ctx, track); projected != nil {
		if model := projected.Guess(d.ctx, d.cfg.Core.Seed); model != nil {
			d.logf("%s: likely values for the free variables of %d XORs give a model", Gauss, xors.Len())
			return solvedByGauss(s.Part, model), nil
		}
		if projected.Shrinks() {
			return d.rewrite(s.Part, projected, "equations left after eliminating the variables that only XORs hold")
		}
	}
	if facts := xors.Facts(d.ctx, track); facts != nil {
		return d.rewrite(s.Part, facts, "units and equivalences that the XORs imply")
	}
	return outcome{}, nil
}

func solvedByGauss(p part.Part, model cnf.Model) outcome {
	return outcome{Result: Result{Status: Sat, Engine: Gauss, Model: p.Lift(model)}}
}

func (d *dispatcher) rewrite(p part.Part, r *gauss.Rewrite, what string) (outcome, error) {
	if !d.canProve(string(Gauss)) {
		return outcome{}, nil
	}
	d.logf("%s: %s: %d", Gauss, what, r.Equations())
	rest, err := r.Apply(d.ctx, p)
	return outcome{change: simplified, next: subject{Part: rest}}, err
}

// solveXORs decides p if its XORs clash, or if a solution of them is a model.
func (d *dispatcher) solveXORs(p part.Part, xors *gauss.System) (outcome, error) {
	solution, contradictory := xors.Solve(d.ctx)
	if solution != nil && p.F.FirstFalse(solution) < 0 {
		d.logf("%s: a solution of %d XORs satisfies every clause", Gauss, xors.Len())
		return solvedByGauss(p, solution), nil
	}
	if !contradictory || !d.canProve(string(Gauss)) {
		return outcome{}, nil
	}
	step := outcome{Result: Result{Status: Unsat, Engine: Gauss, Reason: "some of the XOR constraints add up to 0 = 1"}}
	d.logf("%s: %s", Gauss, step.Reason)
	if p.Proof == nil {
		return step, nil
	}
	return step, xors.Refute(d.ctx, p.Proof)
}
