package command

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/cdcl/cdcl/cmd/cdcl-cluster/internal/broker"
	"github.com/cdcl/cdcl/cmd/internal/app"
	"github.com/cdcl/cdcl/cmd/internal/render"
)

func jobsCommand() *cobra.Command {
	return onServer(&cobra.Command{
		Use:     "jobs --nats URL",
		Short:   "List the jobs on a server",
		Example: "  cdcl-cluster jobs --nats nats://localhost:4222",
		Args:    cobra.NoArgs,
	}, listJobs)
}

func listJobs(ctx context.Context, b *broker.Broker, _ []string) error {
	env := app.From(ctx)
	names, err := b.Names(ctx)
	if err != nil {
		return err
	}
	var rows [][]string
	for _, name := range names {
		var running, waiting int
		job, err := b.Open(ctx, name)
		if err == nil {
			running, waiting, err = job.Backlog(ctx)
		}
		switch {
		case err == nil:
			rows = append(rows, []string{name, strconv.Itoa(running), strconv.Itoa(waiting)})
		case !errors.Is(err, broker.ErrGone):
			env.Console.Warn(fmt.Errorf("job %s: %w", name, err))
		}
	}
	if len(rows) == 0 {
		fmt.Fprintln(env.Stdout, "No jobs.")
		return nil
	}
	return render.Table(env.Stdout, []string{"job", "running", "waiting"}, rows)
}

func cancelCommand() *cobra.Command {
	return onServer(&cobra.Command{
		Use:     "cancel JOB --nats URL",
		Short:   "Stop a job, and remove all of it from the server",
		Example: "  cdcl-cluster cancel 3fa85f64c1d2 --nats nats://localhost:4222",
		Args:    cobra.ExactArgs(1),
	}, cancelJob)
}

func cancelJob(ctx context.Context, b *broker.Broker, args []string) error {
	name := args[0]
	if err := broker.CheckName(name); err != nil {
		return err
	}
	found, err := b.Remove(ctx, name)
	if err != nil {
		return err
	}
	if !found {
		return fmt.Errorf("there is no job %s; 'cdcl-cluster jobs' lists those on the server", name)
	}
	fmt.Fprintf(app.From(ctx).Stdout, "Cancelled job %s.\n", name)
	return nil
}
