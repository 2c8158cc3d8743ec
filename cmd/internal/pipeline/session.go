package pipeline

import (
	"cmp"
	"context"
	"io"
	"os"
	"runtime/pprof"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cdcl/cdcl/cmd/internal/app"
	"github.com/cdcl/cdcl/cmd/internal/competition"
	"github.com/cdcl/cdcl/cmd/internal/console"
	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/solver"
)

// Session is one run of a solving command. Its inputs are closed when the
// command returns, and its files are put in place if that was without an error.
type Session struct {
	Flags *Flags

	ctx      context.Context
	env      *app.Env
	dialect  Dialect
	title    string
	start    time.Time
	inputs   []*textio.File
	out      io.Writer
	palette  console.Palette
	evidence evidence
	progress progress

	last                   solver.Status // of the latest answer
	proved, gaveUp, failed bool
}

func newSession(cmd *cobra.Command, dialect Dialect, flags *Flags) *Session {
	s := &Session{Flags: flags, ctx: cmd.Context(), env: app.From(cmd.Context()), dialect: dialect, title: strings.Join(append([]string{cmd.CommandPath()}, cmd.Flags().Args()...), " "), start: time.Now()}
	s.env.Console.Quiet, s.env.Console.Verbose = flags.Quiet, flags.Verbose
	if dialect != Plain {
		s.env.Console.Prefix = "c "
	}
	return s
}

// run calls the command's body, and turns what came of it into an exit code.
func (s *Session) run(body func() error) error {
	if s.Flags.Timeout > 0 {
		ctx, cancel := context.WithTimeout(s.ctx, s.Flags.Timeout)
		defer cancel()
		s.ctx = ctx
	}
	if err := s.createOutputs(); err != nil {
		return err
	}
	if s.Flags.cpuProfile != "" {
		if err := s.startProfile(); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	defer s.env.Console.Progress(s.progress.describe)()
	defer s.closeInputs()

	err := body()
	if app.Stopped(err) && s.Flags.EmitCNF == "" {
		err = s.stopEarly()
	}
	s.evidence.dropUnused(s.proved)
	return cmp.Or[error](err, s.exit())
}

// createOutputs opens every file now, so that a wrong path costs no solving time.
func (s *Session) createOutputs() (err error) {
	path := cmp.Or(s.Flags.EmitCNF, s.Flags.Output, "-")
	if s.out, err = s.env.Create(path); err != nil {
		return err
	}
	if path == "-" {
		s.palette = console.PaletteFor(os.Stdout)
	}
	return s.evidence.create(s.env, s.Flags)
}

func (s *Session) startProfile() error {
	w, err := s.env.Create(s.Flags.cpuProfile)
	if err != nil {
		return err
	}
	return pprof.StartCPUProfile(w)
}

func (s *Session) closeInputs() {
	for _, input := range s.inputs {
		_ = input.Close() // only read, so nothing can be lost
	}
}

// stopEarly answers UNKNOWN for a command that was stopped while it read or encoded.
func (s *Session) stopEarly() error {
	o := &Outcome{elapsed: time.Since(s.start)}
	s.tally(o)
	return s.write(s.out, &Job{}, o)
}

func (s *Session) tally(o *Outcome) {
	s.last, s.proved = o.Status, o.proved
	s.gaveUp = s.gaveUp || o.gaveUp()
}

func (s *Session) exit() app.Exit {
	switch {
	case s.failed:
		return app.Failed
	case s.dialect == Plain && s.gaveUp:
		return app.GaveUp
	case s.dialect == Plain, s.gaveUp && s.Flags.Question() != "":
		return 0
	}
	return app.Exit(competition.ExitCode(s.last))
}

// Context ends at --timeout or Ctrl-C. A command that then returns the
// context's error answers UNKNOWN.
func (s *Session) Context() context.Context { return s.ctx }

// Open opens a text input, which no output may then replace.
func (s *Session) Open(path string) (*textio.File, error) {
	return s.open(path, textio.Open)
}

// OpenBinary is like [Session.Open] for an input that need not be text.
func (s *Session) OpenBinary(path string) (*textio.File, error) {
	return s.open(path, textio.OpenBinary)
}

func (s *Session) open(path string, open func(context.Context, string) (*textio.File, error)) (*textio.File, error) {
	if err := s.env.Files.Protect(path); err != nil {
		return nil, err
	}
	file, err := open(s.ctx, path)
	if err != nil {
		return nil, err
	}
	s.inputs = append(s.inputs, file)
	s.progress.reading(file)
	return file, nil
}

// ReadText returns what to call an input, and all of its text, of at most limit bytes.
func (s *Session) ReadText(path string, limit int) (name, text string, err error) {
	file, err := s.Open(path)
	if err != nil {
		return "", "", err
	}
	text, err = file.ReadAll(limit)
	if err == nil && file.Legacy() {
		s.Warn(&textio.Error{File: file.Name(), Cause: "not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8"})
	}
	return file.Name(), text, err
}

// Create starts an extra output file. Write errors need no checking: they fail the command.
func (s *Session) Create(path string) (io.Writer, error) { return s.env.Create(path) }

// Discard gives up an extra output file, and leaves any earlier one at its path.
func (s *Session) Discard(path string) { s.env.Files.Discard(path) }

// Fail makes the exit code 1 for an answer that is itself bad news. Files are still written.
func (s *Session) Fail() { s.failed = true }

// Out is where the answer goes.
func (s *Session) Out() io.Writer { return s.out }

// Palette colours text for [Session.Out].
func (s *Session) Palette() console.Palette { return s.palette }

// Warn reports a fault that the command got past.
func (s *Session) Warn(err error) { s.env.Console.Warn(err) }

// Note tells the user something on standard error, unless -q is given.
func (s *Session) Note(format string, args ...any) { s.env.Console.Note(format, args...) }

// Log tells the user something on standard error, if -v is given.
func (s *Session) Log(format string, args ...any) { s.env.Console.Log(format, args...) }

// EncodeOptions returns how the flags want a problem encoded.
func (s *Session) EncodeOptions() encode.Options {
	opts := encode.Options{DefineHelpers: s.Flags.Given("count", "all", "limit") != ""}
	for _, name := range s.Flags.Encodings {
		opts.Encodings = append(opts.Encodings, encode.Encoding(name))
	}
	return opts
}

// SolverOptions returns how the flags want a search run, less proofs and watching.
func (s *Session) SolverOptions() solver.Options {
	f := s.Flags
	opts := solver.Options{
		Engine: solver.Engine(f.Engine), Seed: f.Seed, Threads: f.Threads,
		Decide: f.Decide, Restart: f.Restart, RandomEvery: f.RandomEvery, NoForget: f.NoForget,
		Disable: slices.Clip(f.Disable), HelpersLast: s.dialect == Plain,
	}
	if f.Verbose {
		opts.Log = func(line string) { s.Log("%s", line) }
	}
	return opts
}
