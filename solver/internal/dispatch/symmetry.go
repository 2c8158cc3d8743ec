package dispatch

import (
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/special/symmetry"
)

// breakSymmetries simplifies a symmetric formula that a short search does not
// decide, and then looks for pigeons again.
func (d *dispatcher) breakSymmetries(s subject) (outcome, error) {
	if d.isTiny(s.F) || !d.enabled(symmetryBreaking) {
		return outcome{}, nil
	}
	work := symmetry.Estimate(d.ctx, s.index)
	if work == 0 || !d.canProve(symmetryBreaking) {
		return outcome{}, nil
	}
	// Most symmetric formulas are easy, so the search first gets about the time that breaking would take.
	const workPerConflict, litsPerWork = 5000, 10
	result, err := d.shortSearch(s.F, max(fewConflicts, work/int64(workPerConflict+s.F.NumLits()/litsPerWork)))
	if err != nil {
		return outcome{}, err
	}
	if result.Status != Unknown {
		d.logf("%s: a short search is enough, so symmetries stay as they are", CDCL)
		if result.Status == Unsat && s.Proof != nil {
			return outcome{}, nil // a search with a proof will be as short
		}
		return outcome{Result: lifted(s.Part, result)}, nil
	}
	rest, broken, err := symmetry.Break(d.ctx, s.Part, s.index)
	if err != nil || broken.Orbits == 0 {
		return outcome{}, err
	}
	d.logf("%s: broken (generators: %d, orbits: %d)", symmetryBreaking, broken.Generators, broken.Orbits)
	if s := indexed(d.ctx, rest); s.index.Conflict == occur.None {
		if step, err := d.countPigeons(s); step.Status == Unsat || err != nil {
			step.Reason = "up to symmetry, " + step.Reason
			return step, err
		}
	}
	return outcome{change: simplified, next: subject{Part: rest}}, nil
}

// fewConflicts take about as long as the passes do on a small formula.
const fewConflicts = 300

// shortSearch writes no proof.
func (d *dispatcher) shortSearch(f *cnf.Formula, conflicts int64) (Result, error) {
	cfg := Config{Core: d.cfg.Core}
	cfg.Core.Proof, cfg.Core.Log, cfg.Core.Progress = nil, nil, nil
	if cfg.Core.Eager {
		return d.search(f, cfg, 0)
	}
	return d.search(f, cfg, conflicts)
}
