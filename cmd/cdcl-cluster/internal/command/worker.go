package command

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/spf13/cobra"

	"github.com/cdcl/cdcl/cmd/cdcl-cluster/internal/broker"
	"github.com/cdcl/cdcl/cmd/cdcl-cluster/internal/conquer"
	"github.com/cdcl/cdcl/cmd/internal/app"
	"github.com/cdcl/cdcl/cmd/internal/render"
)

// maxLocalWorkers limits --workers.
const maxLocalWorkers = 1024

func workerCommand() *cobra.Command {
	var count int
	var only string
	var verbose bool
	cmd := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Solve the cubes of the jobs on a server, until stopped",
		Long: `Solve the cubes of the jobs on a server. A worker may join or leave at any
time: Ctrl-C hands its cubes back, and those of a dead worker go to another.`,
		Example: "  cdcl-cluster worker --nats nats://localhost:4222",
		Args:    cobra.NoArgs,
		PreRunE: func(*cobra.Command, []string) error { return checkRange("workers", count, 1, maxLocalWorkers) },
	}
	cmd.Flags().IntVar(&count, "workers", runtime.GOMAXPROCS(0), "solve `N` cubes at a time")
	cmd.Flags().StringVar(&only, "job", "", "work only for the job `NAME`")
	cmd.Flags().BoolVarP(&verbose, "verbose", "v", false, "tell of each cube on standard error")
	return onServer(cmd, func(ctx context.Context, b *broker.Broker, _ []string) error {
		console := app.From(ctx).Console
		console.Verbose = verbose
		console.Note("connected with %s; Ctrl-C stops", render.Count(count, "worker"))
		return work(ctx, b, count, only)
	})
}

func checkRange(flag string, value, least, most int) error {
	if value < least || value > most {
		return fmt.Errorf("--%s must be from %d to %d", flag, least, most)
	}
	return nil
}

// work runs workers until ctx ends or one of them fails.
func work(ctx context.Context, b *broker.Broker, count int, only string) error {
	console := app.From(ctx).Console
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	failures := make(chan error, count)
	var workers sync.WaitGroup
	for range count {
		workers.Go(func() {
			worker := conquer.Worker{Broker: b, Only: only, Log: console.Log, Warn: console.Warn}
			if err := worker.Run(ctx); err != nil {
				failures <- err
				stop()
			}
		})
	}
	workers.Wait()
	close(failures)
	return <-failures
}
