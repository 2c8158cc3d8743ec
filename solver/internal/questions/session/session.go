// Package session serves a question that takes many calls. The dispatcher
// gives the first verdict, so a formula that a special engine refutes is
// answered at once; incremental solvers do the rest, and their work adds up.
package session

import (
	"context"
	"errors"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/core/cdcl"
	"github.com/cdcl/cdcl/solver/internal/dispatch"
	"github.com/cdcl/cdcl/solver/internal/questions/oracle"
	"github.com/cdcl/cdcl/solver/internal/shared/halt"
)

// A Session is one question about one formula.
type Session struct {
	// Result is the first verdict, with the engine and statistics of all the work since.
	dispatch.Result
	ctx context.Context
	f   *cnf.Formula
	cfg dispatch.Config
	err error // the first model that failed its check
}

// Open finds the first verdict.
func Open(ctx context.Context, f *cnf.Formula, cfg dispatch.Config) (*Session, error) {
	if cfg.Core.Proof != nil {
		return nil, errors.New("a proof can only be written for a plain solve, not for a question that takes several")
	}
	first, err := dispatch.Solve(ctx, f, cfg)
	cfg.Core.Patience, cfg.Core.Checkpoint = 0, func() { halt.Check(ctx) }
	// The questions count on the core's saved phases, which keep one model near the last.
	cfg.Disabled = append(slices.Clip(cfg.Disabled), dispatch.Dense)
	return &Session{Result: first, ctx: ctx, f: f, cfg: cfg}, err
}

// Verified checks a model that did not come straight from a solver.
func (s *Session) Verified(m cnf.Model) bool {
	if s.err == nil {
		s.err = dispatch.CheckModel(s.f, nil, m)
	}
	return s.err == nil
}

// Finish turns an algorithm's error into the question's: being cancelled is none.
func (s *Session) Finish(err error) error {
	if s.err != nil || errors.Is(err, oracle.ErrStopped) {
		return s.err
	}
	return err
}

// NewOracle returns an incremental solver that holds base.
func (s *Session) NewOracle(base *cnf.Formula) oracle.Solver {
	return &lazyOracle{session: s, base: base}
}

// lazyOracle builds its solver on first use, since easy questions never need one.
type lazyOracle struct {
	session *Session
	base    *cnf.Formula
	solver  *dispatch.Solver
	stats   cdcl.Stats // the solver's totals, as already added to the session's
}

func (o *lazyOracle) get() *dispatch.Solver {
	if o.solver == nil {
		cfg := o.session.cfg
		if cfg.Core.Progress != nil {
			cfg.Core.Progress = o.report
		}
		o.solver = dispatch.New(cfg)
		o.solver.AddFormula(o.base)
	}
	return o.solver
}

func (o *lazyOracle) Add(clause ...cnf.Lit) { o.get().Add(clause...) }

func (o *lazyOracle) Prefer(lits ...cnf.Lit) { o.get().Steer(lits...) }

func (o *lazyOracle) Solve(conflicts int64, assumptions []cnf.Lit) (oracle.Answer, error) {
	ctx := o.session.ctx
	if ctx.Err() != nil {
		return oracle.Answer{}, oracle.ErrStopped
	}
	before := o.stats.Propagations
	var result dispatch.Result
	err := halt.Catch(func() (err error) {
		result, err = o.get().Solve(ctx, conflicts, assumptions)
		return err
	})
	if err != nil {
		return oracle.Answer{}, err
	}
	o.account(result.Stats)
	o.session.Engine = dispatch.CDCL
	answer := oracle.Answer{Model: result.Model, Failed: result.Failed, Work: 1 + o.stats.Propagations - before + int64(len(assumptions)/8)}
	switch {
	case result.Status == dispatch.Sat:
		answer.Verdict = oracle.Sat
		answer.Work += int64(o.base.NumClauses() / 8) // for checking the model
	case result.Status == dispatch.Unsat:
		answer.Verdict = oracle.Unsat
	case ctx.Err() != nil || conflicts == oracle.Unlimited:
		err = oracle.ErrStopped
	}
	return answer, err
}

func (o *lazyOracle) report(now cdcl.Stats) {
	o.account(now)
	o.session.cfg.Core.Progress(o.session.Stats)
}

// account adds the solver's work since the last time to the session's.
func (o *lazyOracle) account(now cdcl.Stats) {
	total := &o.session.Stats
	total.Conflicts += now.Conflicts - o.stats.Conflicts
	total.Decisions += now.Decisions - o.stats.Decisions
	total.Propagations += now.Propagations - o.stats.Propagations
	total.Restarts += now.Restarts - o.stats.Restarts
	total.Learnt, total.Fixed, total.Eliminated = now.Learnt, now.Fixed, now.Eliminated
	o.stats = now
}
