package pipeline

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/cdcl/cdcl/cmd/internal/app"
	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
)

// task is a job being worked on. Tasks of a batch run side by side, so a task
// only reads its session.
type task struct {
	Job
	s     *Session
	ctx   context.Context
	opts  solver.Options
	w     io.Writer
	start time.Time

	inBatch bool
}

// Solve answers the question that the flags ask of job, and writes the answer.
func (s *Session) Solve(job Job) error {
	if s.Flags.EmitCNF != "" {
		return s.emit(job.Problem)
	}
	f := job.Problem.CNF
	s.Log("%d variables and %d clauses after %.2fs", f.NumVars(), f.NumClauses(), time.Since(s.start).Seconds())
	s.progress.say("solving")
	if s.dialect == Competition && s.Flags.Question() == "" {
		collectEarly()
	}
	t := task{Job: job, s: s, ctx: s.ctx, opts: s.SolverOptions(), w: s.out, start: s.start}
	t.opts.Progress = s.progress.searching
	o, err := t.run()
	if err != nil {
		return err
	}
	return s.finish(&job, o)
}

func (s *Session) finish(job *Job, o *Outcome) error {
	s.tally(o)
	if job.Finish == nil {
		return nil
	}
	return job.Finish(o)
}

func (t *task) run() (*Outcome, error) {
	o, err := t.answer()
	if err != nil {
		return nil, err
	}
	o.elapsed, o.inBatch = time.Since(t.start), t.inBatch
	return o, t.s.write(t.w, &t.Job, o)
}

func (t *task) answer() (*Outcome, error) {
	flags := t.s.Flags
	onlyOne := flags.Question() == "" && t.Problem.Objective == nil
	if flags.Given("proof", "verify", "trace", "graph", "report") == "" {
		if onlyOne {
			return t.one()
		}
		return t.ask()
	}
	// Evidence is of one plain search. Other questions follow if it leaves them open.
	first, err := t.searchWithEvidence()
	switch {
	case err != nil:
		return nil, err
	case onlyOne:
		return first, t.complete(first, nil)
	case first.Status == solver.Unknown:
		return first, nil
	}
	o, err := t.askAfter(first)
	if err == nil {
		o.proved, o.verified = first.proved, first.verified
	}
	return o, err
}

// one looks for one solution.
func (t *task) one() (o *Outcome, err error) {
	o = new(Outcome)
	if t.Search == nil || t.opts.Engine != solver.Auto {
		if o.Result, err = t.solve(t.opts); err != nil {
			return nil, err
		}
		return o, t.complete(o, nil)
	}
	if o.Result, err = t.Search(t.ctx, t.opts); err != nil {
		return nil, err
	}
	return o, t.complete(o, t.Another)
}

func (t *task) solve(opts solver.Options) (solver.Result, error) {
	switch {
	case t.Solve != nil:
		return t.Solve(t.ctx, t.Problem.CNF, opts)
	case !t.inBatch && opts.Proof == nil && opts.Observe == nil:
		return solvePromptly(t.ctx, t.Problem.CNF, opts)
	}
	return solver.Solve(t.ctx, t.Problem.CNF, opts)
}

type anotherFunc = func(context.Context, solver.Options, cnf.Model) (solver.Result, error)

// complete decodes the one solution, if there is one, and settles its uniqueness.
// If there is none, it finds the explanation that the job may want.
func (t *task) complete(o *Outcome, another anotherFunc) (err error) {
	if o.Status == solver.Unsat && t.Explain {
		why, err := t.why()
		if err == nil && why.Status == solver.Unsat && !why.Partial {
			o.Why, o.Clash = why.Why, why.Clash
		}
		return err
	}
	if o.Status != solver.Sat {
		return nil
	}
	if o.Answer, err = t.decode(o.Model); err != nil || !t.Unique {
		return err
	}
	if another == nil {
		another = t.another
	}
	second, err := another(t.ctx, t.opts, o.Model)
	if err != nil && !app.Stopped(err) {
		return err
	}
	if o.Partial = second.Status == solver.Unknown; !o.Partial {
		o.Unique = new(second.Status == solver.Unsat)
	}
	if second.Status == solver.Sat {
		o.Other, err = t.decode(second.Model)
		return err
	}
	return nil
}

func (t *task) another(ctx context.Context, opts solver.Options, first cnf.Model) (solver.Result, error) {
	var differ []cnf.Lit
	for _, v := range t.vars() {
		differ = append(differ, v.Lit(!first[v]))
	}
	f := t.Problem.CNF.Clone()
	f.Add(differ...)
	if opts.Engine != solver.CDCL {
		opts.Engine = solver.Auto // the new clause need not fit a forced engine
	}
	return solver.Solve(ctx, f, opts)
}

func (t *task) decode(m cnf.Model) (*encode.Answer, error) {
	if t.Problem.Decode == nil {
		return new(encode.Answer), nil
	}
	answer, err := t.Problem.Decode(m)
	if err != nil {
		return nil, fmt.Errorf("internal error: the solution found fails its check: %w", err)
	}
	return &answer, nil
}

// vars returns the user's variables.
func (t *task) vars() []cnf.Var {
	if t.s.dialect == Plain {
		return t.Problem.Vars
	}
	vars := make([]cnf.Var, t.NumVars)
	for i := range vars {
		vars[i] = cnf.Var(i + 1)
	}
	return vars
}
