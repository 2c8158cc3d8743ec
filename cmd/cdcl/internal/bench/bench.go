// Package bench runs solvers on instances, each run a process of its own under
// a time limit, and compares them.
package bench

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"time"
)

// grace is how long past the limit our own solver may take to print its statistics.
const grace = 2 * time.Second

// Race is a benchmark to be run.
type Race struct {
	Solvers   []Solver
	Instances []Instance
	Limit     time.Duration
	// Jobs is how many instances are worked on at a time.
	Jobs int
	// Done is told of each run as it ends, from any goroutine.
	Done func(Run)
}

// Run is what one solver made of one instance.
type Run struct {
	Instance, Solver string
	Verdict          Verdict
	// Fault says why the verdict is wrong, or why the run failed.
	Fault string
	Wrong bool
	Usage
	// Counters holds those of [CounterNames] that the solver printed.
	Counters map[string]int64
}

// Usage is what a process cost. PeakBytes is 0 where the system does not tell.
type Usage struct {
	Wall, CPU time.Duration
	PeakBytes int64
}

// Solved reports whether the run gave a verdict in time that is not known to be wrong.
func (r Run) Solved() bool { return r.Verdict.decided() && !r.Wrong }

// Run runs every solver on every instance. If ctx ends first, the results hold
// the instances that all solvers had finished.
func (r *Race) Run(ctx context.Context) (*Results, error) {
	scratch, err := os.MkdirTemp("", "cdcl-bench-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()

	rows := make([][]Run, len(r.Instances))
	next := make(chan int)
	var workers sync.WaitGroup
	for worker := range min(r.Jobs, len(r.Instances)) {
		workers.Go(func() {
			for i := range next {
				rows[i] = r.runAll(ctx, r.Instances[i], filepath.Join(scratch, strconv.Itoa(worker)))
			}
		})
	}
	for i := 0; i < len(r.Instances) && ctx.Err() == nil; i++ {
		next <- i
	}
	close(next)
	workers.Wait()

	results := &Results{Solvers: r.Solvers, Limit: r.Limit}
	for _, row := range rows {
		if row != nil {
			results.Rows = append(results.Rows, row)
		}
	}
	return results, nil
}

// runAll runs each solver in turn, so that all meet the same state of the
// machine. It returns nil if ctx ends. The names of its files start with scratch.
func (r *Race) runAll(ctx context.Context, instance Instance, scratch string) []Run {
	forPeers := !r.Solvers[len(r.Solvers)-1].Own
	path, err := instance.plain(ctx, scratch+".cnf", forPeers)
	row := make([]Run, len(r.Solvers))
	for i, solver := range r.Solvers {
		if err == nil {
			row[i] = r.runOne(ctx, solver, path, scratch+".out")
		} else {
			row[i] = Run{Verdict: Failed, Fault: err.Error()}
		}
		if ctx.Err() != nil {
			return nil
		}
		row[i].Instance, row[i].Solver = instance.Name, solver.Name
	}
	judge(row, instance.Expected)
	for _, run := range row {
		r.Done(run)
	}
	return row
}

func (r *Race) runOne(ctx context.Context, solver Solver, path, outputPath string) Run {
	output, err := os.Create(outputPath)
	if err != nil {
		return Run{Verdict: Failed, Fault: err.Error()}
	}
	defer func() { _ = output.Close() }()
	limit := r.Limit
	if solver.Own {
		limit += grace
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	code, usage, err := execute(ctx, solver.command(path), output)
	if err != nil {
		return Run{Verdict: Failed, Fault: err.Error()}
	}
	run := interpret(code, output)
	if run.Usage = usage; usage.Wall >= r.Limit || (ctx.Err() != nil && !run.Verdict.decided()) {
		run.Verdict, run.Fault = Timeout, ""
	}
	return run
}

// judge marks the verdicts that go against the expected one or, if there is
// none, against each other.
func judge(row []Run, expected Verdict) {
	for i := range row {
		run := &row[i]
		if !run.Verdict.decided() {
			continue
		}
		for _, other := range row {
			if expected == "" && other.Verdict.decided() && other.Verdict != run.Verdict {
				run.Wrong, run.Fault = true, cmp.Or(run.Fault, "says "+string(run.Verdict)+", but "+other.Solver+" says "+string(other.Verdict))
			}
		}
		if expected != "" && run.Verdict != expected {
			run.Wrong, run.Fault = true, "says "+string(run.Verdict)+", but "+string(expected)+" is expected"
		}
	}
}
