package dispatch

import (
	"context"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/core/cdcl"
	"github.com/cdcl/cdcl/solver/internal/shared/halt"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/part"
	"github.com/cdcl/cdcl/solver/internal/special/counting"
	"github.com/cdcl/cdcl/solver/internal/special/gauss"
	"github.com/cdcl/cdcl/solver/internal/special/horn"
	"github.com/cdcl/cdcl/solver/internal/special/symmetry"
)

// Analysis is the structure of a formula. The public type of this name says what each field means.
type Analysis struct {
	Classes          []Engine
	Gates            cdcl.GateCounts
	XORs, LongestXOR int
	Fixed            int
	Components       int
	Groups           counting.Groups
	Symmetries       symmetry.Summary
	Engine           Engine
	Steps            []string
}

// Analyze runs every pass short of the search, and reports what the detectors see.
func Analyze(ctx context.Context, f *cnf.Formula) (Analysis, error) {
	var a Analysis
	if err := Usable(f); err != nil {
		return a, err
	}
	result, err := Plan(ctx, f, Config{Core: cdcl.Config{Log: func(step string) { a.Steps = append(a.Steps, step) }}})
	if err != nil || ctx.Err() != nil {
		return a, err
	}
	if err = halt.Catch(func() error { return a.read(ctx, f) }); ctx.Err() != nil {
		return a, nil
	}
	a.Engine = result.Engine
	return a, err
}

func (a *Analysis) read(ctx context.Context, f *cnf.Formula) (err error) {
	whole := part.Compact(f, nil)
	root := occur.New(ctx, whole.F)
	a.readClauses(ctx, root)
	a.Fixed = len(root.Trail)
	if root.Conflict == occur.None && ctx.Err() == nil {
		a.Components = len(part.Components(whole.F, nil, root, true))
		rest := indexed(ctx, whole.Residual(root))
		a.Groups = counting.Survey(ctx, rest.index)
		rest = rest.withLinksJoined()
		_, a.Symmetries, err = symmetry.Break(ctx, rest.Part, rest.index)
	}
	return err
}

func (a *Analysis) readClauses(ctx context.Context, root *occur.Propagator) {
	misfits, xors := horn.Classify(ctx, root.F, nil), gauss.Recover(root)
	fits := map[Engine]bool{
		Horn:          misfits.Horn == occur.None,
		DualHorn:      misfits.DualHorn == occur.None,
		TwoSAT:        misfits.Binary == occur.None,
		RenamableHorn: horn.Rename(root, nil) != nil,
		Gauss:         xors.FirstOther() < 0,
	}
	for _, engine := range Engines() {
		if fits[engine] {
			a.Classes = append(a.Classes, engine)
		}
	}
	a.Gates = cdcl.CountGates(ctx, root.F)
	a.XORs, a.LongestXOR = xors.Len(), xors.Longest()
}
