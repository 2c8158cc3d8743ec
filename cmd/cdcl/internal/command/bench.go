package command

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/cdcl/cdcl/cmd/cdcl/internal/bench"
	"github.com/cdcl/cdcl/cmd/internal/app"
	"github.com/cdcl/cdcl/cmd/internal/console"
	"github.com/cdcl/cdcl/cmd/internal/pipeline"
	"github.com/cdcl/cdcl/cmd/internal/render"
)

// benchPassesOn lists the shared flags that bench hands to each of our runs.
var benchPassesOn = []string{"engine", "seed", "threads", "decide", "random-every", "restart", "no-forget", "disable", "verify"}

type benchFlags struct {
	cmd                  *cobra.Command
	against, settings    []string
	format, expect, plot string
	limit                time.Duration
	jobs                 int
}

func benchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench PATH...",
		Short: "Time the solver on many instances, and race it against others",
		Long: `Run each instance in a process of its own, and report verdicts, times, peak memory,
the number solved and PAR-2: the mean time, with twice the limit for each one unsolved.

A PATH is a folder, an instance, or a list with one path on each line. The exit
code is 1 if a verdict is wrong, solvers disagree, or a run of cdcl fails.`,
		Example: `  cdcl bench instances/ --timeout 20s --expect instances/expected.tsv
  cdcl bench instances/ --against kissat --against 'cadical -q' --plot cactus.svg
  cdcl bench instances/ --setting '--decide vmtf' --setting '--decide random'`,
		Args: cobra.MinimumNArgs(1),
	}
	flags := benchFlags{cmd: cmd, format: pipeline.Text, limit: time.Minute}
	cmd.Flags().StringArrayVar(&flags.against, "against", nil, "also run this `COMMAND`, with the instance last or in place of {}; may be repeated")
	cmd.Flags().StringArrayVar(&flags.settings, "setting", nil, "run cdcl with these `FLAGS`; repeat it to compare settings")
	cmd.Flags().StringVar(&flags.expect, "expect", "", "check verdicts against `FILE`, whose lines are a path, a tab, and SAT or UNSAT")
	cmd.Flags().StringVar(&flags.plot, "plot", "", "draw a cactus plot as SVG in `FILE`")
	pipeline.DurationVar(cmd.Flags(), &flags.limit, "timeout", "the `TIME` limit of each run")
	cmd.Flags().IntVarP(&flags.jobs, "jobs", "j", 1, "work on `N` instances at a time")
	pipeline.ChoiceVar(cmd, &flags.format, "format", []string{pipeline.Text, "csv", pipeline.JSON, pipeline.YAML}, "form of the report")
	return pipeline.Command(cmd, pipeline.Spec{Only: append([]string{"output", "stats", "verbose", "quiet"}, benchPassesOn...)}, flags.run)
}

func (flags *benchFlags) run(s *pipeline.Session, paths []string) (err error) {
	if flags.limit <= 0 || flags.jobs < 1 {
		return errors.New("--timeout and --jobs must be more than 0")
	}
	race := &bench.Race{Limit: flags.limit, Jobs: flags.jobs}
	if race.Solvers, err = flags.solvers(s); err != nil {
		return err
	}
	if race.Instances, err = flags.instances(s, paths); err != nil {
		return err
	}
	plot := io.Discard
	if flags.plot != "" {
		if plot, err = s.Create(flags.plot); err != nil {
			return err
		}
	}
	followRace(s, race)
	results, err := race.Run(s.Context())
	if err != nil {
		return err
	}
	if err := errors.Join(flags.write(s, results), results.WritePlot(plot)); err != nil {
		return err
	}
	return judgeRace(s, race, results)
}

func (flags *benchFlags) solvers(s *pipeline.Session) ([]bench.Solver, error) {
	var common []string
	for _, name := range benchPassesOn {
		if s.Flags.Given(name) != "" {
			common = append(common, "--"+name+"="+flags.cmd.Flag(name).Value.String())
		}
	}
	settings := flags.settings
	if len(settings) == 0 {
		settings = []string{""}
	}
	var solvers []bench.Solver
	for _, setting := range settings {
		own, err := bench.Own(common, setting, flags.limit)
		if err != nil {
			return nil, fmt.Errorf("--setting: %w", err)
		}
		solvers = append(solvers, own)
	}
	for _, command := range flags.against {
		peer, err := bench.Peer(command)
		if err != nil {
			return nil, fmt.Errorf("--against: %w", err)
		}
		solvers = append(solvers, peer)
	}
	return solvers, nil
}

func (flags *benchFlags) instances(s *pipeline.Session, paths []string) ([]bench.Instance, error) {
	var instances []bench.Instance
	inputs := append(slices.Clip(paths), flags.expect)
	for _, path := range paths {
		found, err := bench.Find(s.Context(), path)
		if err != nil {
			return nil, err
		}
		for _, instance := range found {
			if len(paths) > 1 { // two folders may use the same names
				instance.Name = instance.Path
			}
			instances, inputs = append(instances, instance), append(inputs, instance.Path)
		}
	}
	for _, path := range inputs {
		if err := app.From(s.Context()).Files.Protect(path); err != nil {
			return nil, err
		}
	}
	if flags.expect == "" {
		return instances, nil
	}
	unlisted, err := bench.Expect(s.Context(), flags.expect, instances)
	if unlisted > 0 {
		s.Warn(fmt.Errorf("%s does not list %d of the %d instances", flags.expect, unlisted, len(instances)))
	}
	return instances, err
}

func followRace(s *pipeline.Session, race *bench.Race) {
	var done atomic.Int64
	total := int64(len(race.Instances) * len(race.Solvers))
	s.Progress(func() string {
		return fmt.Sprintf("%s%d of %d runs", console.Bar(done.Load(), total), done.Load(), total)
	})
	race.Done = func(run bench.Run) {
		done.Add(1)
		s.Log("%s: %s: %s in %.2fs", render.Text(run.Instance), run.Solver, run.Verdict, run.Wall.Seconds())
	}
}

func (flags *benchFlags) write(s *pipeline.Session, results *bench.Results) error {
	write := render.JSON
	switch flags.format {
	case pipeline.Text:
		return results.WriteTables(s.Out(), s.Flags.Stats || len(flags.settings) > 0)
	case "csv":
		return results.WriteCSV(s.Out())
	case pipeline.YAML:
		write = render.YAML
	}
	for _, record := range results.Records() {
		if err := write(s.Out(), record); err != nil {
			return err
		}
	}
	return nil
}

// judgeRace reports each fault, and returns the exit code. A peer may fail, but nobody may be wrong.
func judgeRace(s *pipeline.Session, race *bench.Race, results *bench.Results) error {
	var exit app.Exit
	if len(results.Rows) < len(race.Instances) {
		s.Note("interrupted after %d of %d instances", len(results.Rows), len(race.Instances))
		exit = app.GaveUp
	}
	for _, row := range results.Rows {
		for column, run := range row {
			fault := fmt.Errorf("%s: %s: %s", render.Text(run.Instance), run.Solver, render.Text(run.Fault))
			if run.Wrong || (run.Fault != "" && race.Solvers[column].Own) {
				app.From(s.Context()).Console.Error(fault)
				exit = app.Failed
			} else if run.Fault != "" {
				s.Warn(fault)
			}
		}
	}
	return exit
}
