package dispatch

import (
	"context"
	"errors"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/core/cdcl"
	"github.com/cdcl/cdcl/solver/internal/core/portfolio"
)

// Config is fixed for one solver. The zero value is the default.
type Config struct {
	// Core steers every search. Its Proof and Log serve the passes too.
	Core    cdcl.Config
	Threads int
	// Engine, unless it is Auto, is the only one that runs.
	Engine Engine
	// Disabled may name some of the [Techniques], and [Extension].
	Disabled []string
}

// Engine names an algorithm.
type Engine string

// The engines.
const (
	Auto          Engine = ""
	CDCL          Engine = "cdcl"
	Horn          Engine = "horn"
	DualHorn      Engine = "dual-horn"
	RenamableHorn Engine = "renamable-horn"
	TwoSAT        Engine = "2sat"
	Gauss         Engine = "gauss"
	Counting      Engine = "counting"
)

// Engines lists the engines, the cheapest first.
func Engines() []Engine {
	return []Engine{Horn, DualHorn, TwoSAT, RenamableHorn, Gauss, Counting, CDCL}
}

// The techniques that are not named after an engine.
const (
	components       = "components"
	symmetryBreaking = "symmetry"
	// Dense is the shortcut of an incremental solver.
	Dense = "dense"
	// Extension stands for every step that brings new variables into a proof.
	Extension = "extension"
)

// Techniques lists the passes that can be switched off.
func Techniques() []string {
	return []string{string(RenamableHorn), components, string(Gauss), string(Counting), symmetryBreaking, Dense}
}

// The verdicts.
const (
	Unknown = cdcl.Unknown
	Sat     = cdcl.Sat
	Unsat   = cdcl.Unsat
)

// Result is the answer to one call. Its slices belong to the caller.
type Result struct {
	Status cdcl.Status
	Engine Engine
	Model  cnf.Model // if Sat
	Failed []cnf.Lit // if Unsat: assumptions that cannot all hold
	Reason string    // if Unsat, and the engine can put it in words
	Stats  cdcl.Stats
}

// Sum returns the work of two searches, of which the second came later.
func Sum(s, t cdcl.Stats) cdcl.Stats {
	s.Conflicts += t.Conflicts
	s.Decisions += t.Decisions
	s.Propagations += t.Propagations
	s.Restarts += t.Restarts
	s.Learnt = t.Learnt
	s.Fixed += t.Fixed
	s.Eliminated += t.Eliminated
	return s
}

// ErrNoFormula is the answer to a nil formula.
var ErrNoFormula = errors.New("the formula is nil")

// Usable returns why f cannot be solved, or nil.
func Usable(f *cnf.Formula) error {
	if f == nil {
		return ErrNoFormula
	}
	return f.Err()
}

// core is a CDCL engine: one search, or a portfolio of them.
type core interface {
	AddFormula(ctx context.Context, f *cnf.Formula, first int) int
	AddLemma(clause []cnf.Lit, glue uint32)
	Lemmas(yield func(clause []cnf.Lit, glue uint32) bool)
	OnLearn(learnt func(clause []cnf.Lit))
	Prefer(l cnf.Lit)
	Steer(l cnf.Lit)
	Solve(ctx context.Context, assumptions []cnf.Lit, maxConflicts int64) cdcl.Status
	Model(numVars int) cnf.Model
	Failed() []cnf.Lit
	Stats() cdcl.Stats
	Err() error
	Reset()
}

func (c *Config) newCore() core {
	if c.Threads > 1 && c.Core.Observe == nil {
		return portfolio.New(c.Core, c.Threads)
	}
	return cdcl.New(c.Core)
}

// announce tells a proof writer how large the formula has become, since it may
// have been opened before all the clauses were there.
func (c *Config) announce(f *cnf.Formula) {
	if w, ok := c.Core.Proof.(interface{ Reserve(numVars, numClauses int) }); ok {
		w.Reserve(f.NumVars(), f.NumClauses())
	}
}
