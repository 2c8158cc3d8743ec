package solver

import (
	"fmt"

	"github.com/cdcl/cdcl/solver/internal/horn"
	"github.com/cdcl/cdcl/solver/internal/occur"
	"github.com/cdcl/cdcl/solver/internal/part"
)

// force runs the given engine on p.F, or says which clause keeps it from that.
func (d *dispatcher) force(engine Engine, p part.Part) (Result, error) {
	misfits := horn.Classify(p.F, nil)
	switch {
	case engine == Horn && misfits.Horn != occur.None:
		return d.misfit(engine, misfits.Horn, "has more than one positive literal")
	case engine == DualHorn && misfits.DualHorn != occur.None:
		return d.misfit(engine, misfits.DualHorn, "has more than one negative literal")
	case engine == TwoSAT && misfits.Binary != occur.None:
		return d.misfit(engine, misfits.Binary, "has more than two literals")
	case engine == TwoSAT:
		return solveTwoSAT(p), nil
	}
	root := d.propagate(p.F)
	switch engine {
	case RenamableHorn:
		renaming := horn.Rename(root, nil)
		if renaming == nil {
			return d.misfit(engine, horn.FirstUnrenamable(root), "is not Horn under any renaming that suits the clauses before it")
		}
		return solveHorn(engine, p, root, renaming), nil
	case Gauss, Counting:
		return d.misfit(engine, 0, "is not handled")
	}
	return solveHorn(engine, p, root, nil), nil
}

func (d *dispatcher) misfit(engine Engine, clause int, fault string) (Result, error) {
	return Result{Engine: engine}, fmt.Errorf("engine %s does not fit: clause %d %s", engine, clause+1, fault)
}
