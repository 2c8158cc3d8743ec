package pipeline

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
)

// stopGrace is how long a search gets to notice that its context has ended.
const stopGrace = 500 * time.Millisecond

// solvePromptly is [solver.Solve], but keeps to --timeout and Ctrl-C even during
// a pass over a huge formula that does not look at the context. It then leaves
// the search running until the process ends, so the search must write to no file.
func solvePromptly(ctx context.Context, f *cnf.Formula, opts solver.Options) (solver.Result, error) {
	var latest atomic.Pointer[solver.Stats]
	latest.Store(new(solver.Stats))
	show := opts.Progress
	opts.Progress = func(stats solver.Stats) {
		latest.Store(&stats)
		show(stats)
	}
	var result solver.Result
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = solver.Solve(ctx, f, opts)
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return result, err
	case <-time.After(stopGrace):
		return solver.Result{Stats: *latest.Load()}, nil
	}
}
