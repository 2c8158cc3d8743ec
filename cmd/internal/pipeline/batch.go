package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"iter"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cdcl/cdcl/cmd/internal/app"
	"github.com/cdcl/cdcl/cmd/internal/render"
	"github.com/cdcl/cdcl/solver"
)

const (
	// LongestRun is how many jobs may follow each other and still leave the other workers busy.
	LongestRun = 1024
	// aheadPerWorker is how many jobs may wait to be written. It bounds memory, and
	// keeps the workers busy while one slow job holds up the order.
	aheadPerWorker = LongestRun
)

// Batch answers many jobs side by side, and writes the answers in order. Each
// function makes its job on a worker, so encoding runs in parallel too; if it
// fails, the error is reported, the others go on, and the exit code is 1. A
// batch of one is the same as [Session.Solve].
//
// A job that comes with true follows the one before it on the same worker. Such
// a run of jobs may share a solver, and its answers still do not depend on the
// number of workers.
func (s *Session) Batch(jobs iter.Seq2[bool, func() (Job, error)]) error {
	var (
		first func() (Job, error)
		b     *batch
	)
	for follows, prepare := range jobs {
		if first == nil {
			first = prepare
			continue
		}
		if b == nil {
			if flag := s.Flags.Given("emit-cnf", "proof", "trace", "graph", "report"); flag != "" {
				return fmt.Errorf("--%s cannot be used with several problems: give it just one", flag)
			}
			b = startBatch(s)
			b.add(false, first)
		}
		if !b.add(follows, prepare) {
			break
		}
	}
	switch {
	case b != nil:
		return b.wait()
	case first == nil:
		return s.ctx.Err()
	}
	job, err := first()
	if err != nil {
		return err
	}
	return s.Solve(job)
}

// batch hands each slot to a worker and, in input order, to the writer.
type batch struct {
	s       *Session
	ctx     context.Context
	cancel  context.CancelFunc
	opts    solver.Options
	direct  bool            // each job runs as it is added, and writes straight to the output
	work    chan chan *slot // runs that wait for a worker
	run     chan *slot      // the run that is being added to
	order   chan *slot
	running sync.WaitGroup
	cut     bool // the input was not read to its end

	// Only the writer changes these.
	written atomic.Int64
	summary summary
	stopped bool
	err     error
}

type slot struct {
	prepare func() (Job, error)
	done    chan struct{}
	job     Job
	outcome *Outcome
	text    bytes.Buffer
	err     error
}

func startBatch(s *Session) *batch {
	b := &batch{s: s, opts: s.SolverOptions()}
	b.ctx, b.cancel = context.WithCancel(s.ctx)
	b.opts.Threads = 1
	collectLate()
	s.Progress(func() string { return fmt.Sprintf("%s%d answered", s.progress.inputBar(), b.written.Load()) })
	workers := cmp.Or(s.Flags.Threads, runtime.GOMAXPROCS(0))
	// A listing has no bound on its length, so it cannot wait in memory for its turn.
	if b.direct = workers == 1 || s.Flags.All; b.direct {
		return b
	}
	b.work, b.order = make(chan chan *slot, workers*aheadPerWorker), make(chan *slot, workers*aheadPerWorker)
	for range workers {
		b.running.Go(func() {
			for run := range b.work {
				for slot := range run {
					b.answer(slot)
					close(slot.done)
				}
			}
		})
	}
	b.running.Go(func() {
		for slot := range b.order {
			<-slot.done
			b.write(slot)
		}
	})
	return b
}

// add reports whether the batch wants more.
func (b *batch) add(follows bool, prepare func() (Job, error)) bool {
	if b.cut = b.ctx.Err() != nil; b.cut {
		return false
	}
	next := &slot{prepare: prepare}
	if b.direct {
		b.answer(next)
		b.write(next)
		return true
	}
	if !follows || b.run == nil {
		b.endRun()
		b.run = make(chan *slot, LongestRun)
		b.work <- b.run
	}
	next.done = make(chan struct{})
	b.run <- next
	b.order <- next
	return true
}

func (b *batch) endRun() {
	if b.run != nil {
		close(b.run)
	}
}

func (b *batch) answer(slot *slot) {
	t := task{s: b.s, ctx: b.ctx, opts: b.opts, w: &slot.text, start: time.Now(), inBatch: true}
	if b.direct {
		t.w = b.s.out
	}
	if slot.err = b.ctx.Err(); slot.err != nil {
		return
	}
	if t.Job, slot.err = slot.prepare(); slot.err != nil {
		return
	}
	if t.Label != "" && b.s.Flags.Format == Text {
		b.s.printer.remark(t.w, b.s.Palette().Bold(render.Text(t.Label)))
	}
	slot.job.Finish = t.Finish // the problem itself can be freed
	slot.outcome, slot.err = t.run()
}

func (b *batch) write(slot *slot) {
	// After a stop the answers end where the first one is missing, so each is still in its place.
	if b.stopped = b.stopped || app.Stopped(slot.err); b.stopped || b.err != nil {
		return
	}
	// Even an empty write reports that the output has failed.
	if _, b.err = b.s.out.Write(slot.text.Bytes()); b.err == nil {
		b.err = b.settle(slot)
	}
	if b.err != nil {
		b.cancel()
	}
	b.written.Add(1)
}

func (b *batch) settle(slot *slot) error {
	switch {
	case slot.err != nil:
		b.summary.failed++
		b.s.Fail()
		b.s.env.Console.Error(slot.err)
		if b.s.Flags.Format == Text {
			return nil
		}
		// A program that pairs answers with problems needs one for each.
		return b.s.WriteRecord(render.Record{{Name: "status", Value: solver.Unknown.String()}, {Name: "error", Value: slot.err.Error()}})
	}
	b.summary.add(slot.outcome)
	b.s.tally.finish(&slot.job, slot.outcome)
	return nil
}

func (b *batch) wait() error {
	defer b.cancel()
	if !b.direct {
		b.endRun()
		close(b.work)
		close(b.order)
		b.running.Wait()
	}
	if err := cmp.Or(b.err, b.s.env.Stdout.Flush()); err != nil {
		return err
	}
	if b.written.Load() == 0 {
		return b.s.ctx.Err()
	}
	b.s.Note("%s in %.2fs: %s", render.Count(b.written.Load(), "problem"), time.Since(b.s.start).Seconds(), &b.summary)
	if b.cut || b.stopped {
		b.s.tally.gaveUp = true
		b.s.Note("%s before the end of the input", b.s.printer.stopReason())
	}
	return nil
}
