// Package proving carries out --proof, --proof-format and --verify around one search.
package proving

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/cdcl/cdcl/cmd/internal/notation"
	"github.com/cdcl/cdcl/cmd/internal/resolution"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
	"github.com/cdcl/cdcl/solver/check"
	"github.com/cdcl/cdcl/solver/proof"
)

// Resolution is the format for people.
const Resolution = "resolution"

// extension is the solver's name for all its steps that go beyond resolution.
const extension = "extension"

// MaxScreenSteps limits a resolution proof that goes to the screen.
const MaxScreenSteps = 1000

// Formats lists the values of --proof-format.
func Formats() []string {
	return []string{string(proof.DRAT), string(proof.DRATText), string(proof.LRAT), Resolution}
}

// Config says what is to become of the proof.
type Config struct {
	// Out takes the proof; nil means that none is written.
	Out io.Writer
	// Format is one of [Formats]. The default is drat, or drat-text on the screen.
	Format string
	// Screen says that Out is standard output.
	Screen bool
	// Verify checks each step as it is made.
	Verify bool
	Name   func(cnf.Var) string
}

// Recording is the proof of one search.
type Recording struct {
	config   Config
	writer   *proof.Writer
	recorder *resolution.Recorder
	checker  *check.Sink
}

// Attach makes a search of f with these options record its proof.
func Attach(opts *solver.Options, f *cnf.Formula, config Config) (*Recording, error) {
	r := &Recording{config: config}
	switch {
	case config.Out == nil:
	case config.Format == Resolution:
		r.recorder = AttachResolution(opts, f)
	default:
		r.writer = proof.NewWriter(config.Out, config.writerFormat(), f)
		if err := r.writer.Err(); err != nil {
			return nil, err
		}
		addSink(opts, r.writer)
	}
	if config.Verify {
		r.checker = check.NewSink(f)
		addSink(opts, r.checker)
	}
	return r, nil
}

func (c Config) writerFormat() proof.Format {
	switch {
	case c.Format != "":
		return proof.Format(c.Format)
	case c.Screen:
		return proof.DRATText
	default:
		return proof.DRAT
	}
}

// AttachResolution makes a search keep to resolution, and records its steps.
func AttachResolution(opts *solver.Options, f *cnf.Formula) *resolution.Recorder {
	recorder := resolution.NewRecorder(f)
	addSink(opts, recorder)
	KeepToResolution(opts)
	return recorder
}

// KeepToResolution switches off every step that derives a clause which the
// formula does not imply, such as the definition of a new variable.
func KeepToResolution(opts *solver.Options) {
	opts.Disable = append(slices.Clip(opts.Disable), extension)
}

// KeepsToResolution reports whether [KeepToResolution] was applied.
func KeepsToResolution(opts solver.Options) bool { return slices.Contains(opts.Disable, extension) }

// Finish completes the proof. The verdict must not be shown if it fails.
func (r *Recording) Finish(ctx context.Context, status solver.Status) error {
	if r.writer != nil {
		if err := r.writer.Flush(); err != nil {
			return err
		}
	}
	if status != solver.Unsat {
		return nil
	}
	if r.checker != nil {
		if err := r.checker.Verified(); err != nil {
			return fmt.Errorf("the proof did not pass the check, so no verdict is given: %w", err)
		}
	}
	if r.recorder != nil {
		return r.writeResolution(ctx)
	}
	return nil
}

func (r *Recording) writeResolution(ctx context.Context) error {
	steps, err := r.recorder.Steps(ctx)
	if err != nil {
		return err
	}
	if r.config.Screen && len(steps) > MaxScreenSteps {
		return fmt.Errorf("the formula is unsatisfiable, but its resolution proof has %d steps and the screen takes %d; write it to a file with --proof FILE", len(steps), MaxScreenSteps)
	}
	if err := resolution.Write(r.config.Out, steps, notation.Names(r.config.Name)); err != nil {
		return fmt.Errorf("writing the proof: %w", err)
	}
	return nil
}
