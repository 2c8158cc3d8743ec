package models

import (
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/unit"
)

// residual returns the unsatisfied clauses of p, without their false literals.
func residual(p *unit.Propagator) *cnf.Formula {
	var f cnf.Formula
	f.Declare(p.NumVars())
	for l := cnf.Lit(-p.NumVars()); l <= cnf.Lit(p.NumVars()); l++ {
		for _, other := range p.Partners(l) {
			if l < other && p.Free(l) && p.Free(other) {
				f.Add(l, other)
			}
		}
	}
	var clause []cnf.Lit
	for id := range int32(p.NumLong()) {
		if p.Remaining(id) == 0 {
			continue
		}
		clause = clause[:0]
		for _, l := range p.Long(id) {
			if p.Free(l) {
				clause = append(clause, l)
			}
		}
		f.Add(clause...)
	}
	return &f
}
