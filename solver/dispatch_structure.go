package solver

import (
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/counting"
	"github.com/cdcl/cdcl/solver/internal/gauss"
	"github.com/cdcl/cdcl/solver/internal/occur"
	"github.com/cdcl/cdcl/solver/internal/part"
	"github.com/cdcl/cdcl/solver/internal/symmetry"
)

// structural returns a component's lifted result, or else what is left to search.
// The component is clean, has no unit clause, and is indexed by index.
func (d *dispatcher) structural(p part.Part, index *occur.Propagator) (Result, part.Part, error) {
	result, rest, err := d.eliminate(p, index)
	if result.Status != Unknown || rest.F != p.F || err != nil {
		return result, rest, err
	}
	if result, err = d.count(p, index); result.Status != Unknown || err != nil {
		return result, p, err
	}
	if !d.enabled(string(Counting)) && !d.enabled(symmetryBreaking) {
		return Result{}, p, nil
	}
	joined, index := joinLinks(p, index)
	if joined.F != p.F {
		if result, err = d.count(joined, index); result.Status != Unknown || err != nil {
			return result, p, err
		}
	}
	if result, err = d.countRelayed(joined, index); result.Status != Unknown || err != nil {
		return result, p, err
	}
	if result, rest, err = d.breakSymmetries(joined, index); rest.F == joined.F {
		rest = p
	}
	return result, rest, err
}

// joinLinks returns p with its cut clauses joined, if it has any, and the index of that.
func joinLinks(p part.Part, index *occur.Propagator) (part.Part, *occur.Propagator) {
	if joined, ok := p.Joined(index); ok {
		if root := occur.New(joined.F); root.Conflict == occur.None {
			joined = joined.Residual(root)
			return joined, occur.New(joined.F)
		}
	}
	return p, index
}

// canProve reports whether a step whose proof needs new variables may be taken.
func (d *dispatcher) canProve(technique string) bool {
	if d.opts.Proof != nil && slices.Contains(d.opts.Disable, extension) {
		d.logf("%s: skipped, because its proof needs new variables", technique)
		return false
	}
	return true
}

// eliminate decides p by its XORs, or else lets them help the search.
func (d *dispatcher) eliminate(p part.Part, index *occur.Propagator) (Result, part.Part, error) {
	if !d.enabled(string(Gauss)) {
		return Result{}, p, nil
	}
	xors := gauss.Recover(index)
	if xors.Longest() < 3 { // equivalences are everyday work for the search
		return Result{}, p, nil
	}
	result, err := d.solveXORs(p, xors)
	if result.Status != Unknown || err != nil || !xors.Dominates() {
		return result, p, err
	}
	rewrite := xors.Rewrite(d.ctx, p.Proof != nil)
	if rewrite == nil {
		return Result{}, p, nil
	}
	if model := rewrite.Guess(d.ctx, d.opts.Seed); model != nil {
		d.logf("%s: likely values for the free variables of %d XORs give a model", Gauss, xors.Len())
		return lifted(p, Result{Status: Sat, Engine: Gauss, Model: model}), p, nil
	}
	if !d.canProve(string(Gauss)) {
		return Result{}, p, nil
	}
	if rewrite.Shrinks() {
		d.logf("%s: eliminating the variables that only XORs hold leaves %d equations", Gauss, rewrite.Equations())
	} else {
		d.logf("%s: %d XORs imply %d units and equivalences", Gauss, xors.Len(), rewrite.Equations())
	}
	rest, err := rewrite.Apply(d.ctx, p)
	return Result{}, rest, err
}

// solveXORs decides p if its XORs clash, or if a solution of them is a model.
func (d *dispatcher) solveXORs(p part.Part, xors *gauss.System) (Result, error) {
	solution, contradictory := xors.Solve(d.ctx)
	if solution != nil && p.F.FirstFalse(solution) < 0 {
		d.logf("%s: a solution of %d XORs satisfies every clause", Gauss, xors.Len())
		return lifted(p, Result{Status: Sat, Engine: Gauss, Model: solution}), nil
	}
	if !contradictory || !d.canProve(string(Gauss)) {
		return Result{}, nil
	}
	result := Result{Status: Unsat, Engine: Gauss, Reason: "some of the XOR constraints add up to 0 = 1"}
	d.logf("%s: %s", Gauss, result.Reason)
	if p.Proof == nil {
		return result, nil
	}
	return result, xors.Refute(d.ctx, p.Proof)
}

// count refutes p if it finds more pigeons than room.
func (d *dispatcher) count(p part.Part, index *occur.Propagator) (Result, error) {
	if !d.enabled(string(Counting)) {
		return Result{}, nil
	}
	return d.refuteBy(p, counting.Find(d.ctx, index, 1))
}

// countRelayed refutes p if its pigeons reach too few holes in two steps. That
// compares routes pair by pair, so symmetry goes first where it is enough.
func (d *dispatcher) countRelayed(p part.Part, index *occur.Propagator) (Result, error) {
	if !d.enabled(string(Counting)) {
		return Result{}, nil
	}
	relay := counting.NewRelay(index)
	if relay == nil || d.symmetryRefutes(index) {
		return Result{}, nil
	}
	return d.refuteBy(p, relay.Find(d.ctx))
}

func (d *dispatcher) refuteBy(p part.Part, shortage *counting.Shortage) (Result, error) {
	if shortage == nil || !d.canProve(string(Counting)) {
		return Result{}, nil
	}
	result := Result{Status: Unsat, Engine: Counting, Reason: shortage.String()}
	d.logf("%s: %s", Counting, result.Reason)
	if p.Proof == nil {
		return result, nil
	}
	return result, shortage.Prove(d.ctx, p.Proof)
}

// symmetryRefutes reports whether breaking symmetries would leave nothing to search.
func (d *dispatcher) symmetryRefutes(index *occur.Propagator) bool {
	if !d.enabled(symmetryBreaking) {
		return false
	}
	rest, _, err := symmetry.Break(d.ctx, part.Part{F: index.F}, index)
	if err != nil || rest.F == index.F {
		return false
	}
	index = occur.New(rest.F)
	return index.Conflict != occur.None || counting.Find(d.ctx, index, 1) != nil
}

// breakSymmetries returns a lifted result for p, or else what is left to search.
func (d *dispatcher) breakSymmetries(p part.Part, index *occur.Propagator) (Result, part.Part, error) {
	if !d.enabled(symmetryBreaking) || !symmetry.Present(d.ctx, index) || !d.canProve(symmetryBreaking) {
		return Result{}, p, nil
	}
	if result, err := d.glance(p.F); err != nil || result.Status == Sat || result.Status == Unsat && p.Proof == nil {
		return lifted(p, result), p, err
	} else if result.Status == Unsat {
		return Result{}, p, nil // a search with a proof will be as short
	}
	rest, broken, err := symmetry.Break(d.ctx, p, index)
	if err != nil {
		return Result{}, p, err
	}
	d.logf("%s: broke %d generators in %d orbits", symmetryBreaking, broken.Generators, broken.Orbits)
	if index = occur.New(rest.F); index.Conflict != occur.None {
		return Result{}, rest, nil
	}
	result, err := d.count(rest, index)
	if result.Status == Unsat {
		result.Reason = "up to symmetry, " + result.Reason
	}
	return result, rest, err
}

// glance runs a search of a few conflicts and no proof. Most symmetric formulas
// are easy, and this is cheaper than breaking them.
func (d *dispatcher) glance(f *cnf.Formula) (Result, error) {
	const conflicts = 300
	s := Solver{given: f}
	s.core, s.err = newCore(Options{Seed: d.opts.Seed, Disable: d.opts.Disable, HelpersLast: d.opts.HelpersLast}, false)
	result, err := s.solveWithin(d.ctx, conflicts, nil)
	d.stats = d.stats.plus(result.Stats)
	if result.Status != Unknown {
		d.logf("%s: a short search is enough, so symmetries stay as they are", CDCL)
	}
	return result, err
}
