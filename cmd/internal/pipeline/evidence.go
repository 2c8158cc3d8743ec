package pipeline

import (
	"errors"
	"io"

	"github.com/cdcl/cdcl/cmd/internal/app"
	"github.com/cdcl/cdcl/cmd/internal/atomicfile"
	"github.com/cdcl/cdcl/cmd/internal/proving"
	"github.com/cdcl/cdcl/cmd/internal/watch"
	"github.com/cdcl/cdcl/solver"
)

// evidence is where the proof and the views of the search go. Those that were
// not asked for are nil.
type evidence struct {
	proof, graph, report, trace io.Writer

	// Files are dropped, leaving any earlier ones, if there is nothing to put in them.
	proofFile *atomicfile.File
	viewFiles []*atomicfile.File
}

func (e *evidence) create(env *app.Env, flags *Flags) error {
	if flags.Trace {
		e.trace = env.Console
	}
	for _, output := range []struct {
		path   string
		writer *io.Writer
	}{{flags.Proof, &e.proof}, {flags.Graph, &e.graph}, {flags.Report, &e.report}} {
		if output.path == "-" {
			*output.writer = env.Stdout
		} else if output.path != "" {
			file, err := env.Files.Create(output.path)
			if err != nil {
				return err
			}
			if *output.writer = file; output.writer == &e.proof {
				e.proofFile = file
			} else {
				e.viewFiles = append(e.viewFiles, file)
			}
		}
	}
	return nil
}

// dropUnused gives up the files that no search has filled.
func (e *evidence) dropUnused(proved bool) {
	if e.proofFile != nil && !proved {
		e.proofFile.Abort()
	}
	for _, file := range e.viewFiles {
		if file.Size() == 0 {
			file.Abort()
		}
	}
}

// searchWithEvidence looks for one model, while the search is proved or watched.
func (t *task) searchWithEvidence() (*Outcome, error) {
	flags, e, f, opts := t.s.Flags, &t.s.evidence, t.Problem.CNF, t.opts
	recording, err := proving.Attach(&opts, f, proving.Config{
		Out: e.proof, Format: flags.ProofFormat, Screen: flags.Proof == "-", Verify: flags.Verify, Name: t.Problem.Name,
	})
	if err != nil {
		return nil, err
	}
	watcher := watch.Attach(&opts, f, watch.Config{
		Trace: e.trace, Graph: e.graph, Report: e.report, Conflict: flags.Conflict, Title: t.s.title, Name: t.Problem.Name,
	})
	result, err := t.solve(opts)
	if err != nil {
		return nil, err
	}
	notes, err := watcher.Finish(t.ctx, result)
	if err != nil {
		return nil, err
	}
	for _, note := range notes {
		t.s.Warn(errors.New(note))
	}
	if err := recording.Finish(t.ctx, result.Status); err != nil {
		return nil, err
	}
	if e.proof != nil && result.Status == solver.Sat {
		t.s.Note("no proof was written: a proof shows that there is no solution, and there is one")
	}
	refuted := result.Status == solver.Unsat
	return &Outcome{Result: result, verified: refuted && flags.Verify, proved: refuted}, nil
}
