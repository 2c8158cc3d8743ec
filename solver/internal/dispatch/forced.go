package dispatch

import (
	"fmt"

	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/part"
	"github.com/cdcl/cdcl/solver/internal/special/counting"
	"github.com/cdcl/cdcl/solver/internal/special/gauss"
	"github.com/cdcl/cdcl/solver/internal/special/horn"
)

// force runs the given engine on p.F, or says which clause keeps it from that.
func (d *dispatcher) force(engine Engine, p part.Part) (Result, error) {
	misfits := horn.Classify(d.ctx, p.F, nil)
	switch {
	case engine == Horn && misfits.Horn != occur.None:
		return misfit(engine, misfits.Horn, "has more than one positive literal")
	case engine == DualHorn && misfits.DualHorn != occur.None:
		return misfit(engine, misfits.DualHorn, "has more than one negative literal")
	case engine == TwoSAT && misfits.Binary != occur.None:
		return misfit(engine, misfits.Binary, "has more than two literals")
	case engine == TwoSAT:
		return solveTwoSAT(d.ctx, p), nil
	}
	root := d.propagate(p.F)
	switch engine {
	case RenamableHorn:
		renaming := horn.Rename(root, nil)
		if renaming == nil {
			return misfit(engine, horn.FirstUnrenamable(root), "is not Horn under any renaming that suits the clauses before it")
		}
		return solveHorn(engine, p, root, renaming), nil
	case Gauss:
		return d.forceGauss(p, root)
	case Counting:
		return d.forceCounting(p, root)
	}
	return solveHorn(engine, p, root, nil), nil
}

func (d *dispatcher) forceGauss(p part.Part, root *occur.Propagator) (Result, error) {
	if other := gauss.Recover(root).FirstOther(); other >= 0 {
		return misfit(Gauss, other, "is not part of an XOR constraint")
	}
	if root.Conflict != occur.None {
		return solveHorn(Gauss, p, root, nil), nil
	}
	rest := p.Residual(root)
	xors := gauss.Recover(occur.New(d.ctx, rest.F))
	step, err := d.solveXORs(rest, xors)
	if step.Status != Unknown || err != nil || d.ctx.Err() != nil {
		return step.Result, err
	}
	if _, contradictory := xors.Solve(d.ctx); contradictory {
		return Result{Engine: Gauss}, errNeedsExtension(Gauss)
	}
	return Result{Engine: Gauss}, fmt.Errorf("engine %s does not fit: the matrix of %d XORs is too large", Gauss, xors.Len())
}

// forceCounting looks harder than the dispatcher does, and also for a model
// that follows from seating the pigeons.
func (d *dispatcher) forceCounting(p part.Part, root *occur.Propagator) (Result, error) {
	const effort = 256
	if root.Conflict != occur.None {
		return solveHorn(Counting, p, root, nil), nil
	}
	rest := indexed(d.ctx, p.Residual(root))
	shortage := counting.Find(d.ctx, rest.index, effort)
	if shortage == nil {
		shortage = counting.FindOpaque(d.ctx, rest.index)
	}
	if shortage == nil {
		seating := rest.Lift(counting.Seat(d.ctx, rest.index, effort))
		fault := p.F.FirstFalse(seating)
		if fault < 0 {
			return Result{Status: Sat, Engine: Counting, Model: seating}, nil
		}
		rest = rest.withLinksJoined()
		if shortage = counting.Find(d.ctx, rest.index, effort); shortage == nil {
			shortage = counting.FindRelayed(d.ctx, rest.index)
		}
		if shortage == nil && d.ctx.Err() == nil {
			return misfit(Counting, fault, "is not settled by seating pigeons in holes")
		}
	}
	step, err := d.refuteBy(rest.Part, shortage)
	if shortage != nil && step.Status == Unknown {
		err = errNeedsExtension(Counting)
	}
	step.Engine = Counting
	return step.Result, err
}

func errNeedsExtension(engine Engine) error {
	return fmt.Errorf("engine %s needs new variables in its proof, and this proof cannot have them", engine)
}

func misfit(engine Engine, clause int, fault string) (Result, error) {
	return Result{Engine: engine}, fmt.Errorf("engine %s does not fit: clause %d %s", engine, clause+1, fault)
}
