package solver

import (
	"slices"

	"github.com/cdcl/cdcl/solver/internal/counting"
	"github.com/cdcl/cdcl/solver/internal/occur"
	"github.com/cdcl/cdcl/solver/internal/part"
)

// structural returns a component's lifted result, or what is left to search.
func (d *dispatcher) structural(p part.Part, index *occur.Propagator) (Result, part.Part, error) {
	if !d.enabled(string(Counting)) {
		return Result{}, p, nil
	}
	result, err := d.count(p, index, 1)
	return result, p, err
}

// canProve reports whether a step that needs new variables in its proof may be taken.
func (d *dispatcher) canProve(technique string) bool {
	if d.opts.Proof != nil && slices.Contains(d.opts.Disable, extension) {
		d.logf("%s: skipped, because its proof needs new variables", technique)
		return false
	}
	return true
}

// count refutes p.F if it finds more pigeons than room.
func (d *dispatcher) count(p part.Part, index *occur.Propagator, effort int64) (Result, error) {
	shortage := counting.Find(d.ctx, index, effort)
	if shortage == nil || !d.canProve(string(Counting)) {
		return Result{}, nil
	}
	d.logf("%s: %s", Counting, shortage)
	result := Result{Status: Unsat, Engine: Counting, Reason: shortage.String()}
	if p.Proof == nil {
		return result, nil
	}
	return result, shortage.Prove(d.ctx, p.Proof)
}
