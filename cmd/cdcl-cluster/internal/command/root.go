// Package command defines cdcl-cluster's commands.
package command

import (
	"github.com/spf13/cobra"

	"github.com/cdcl/cdcl/cmd/internal/app"
)

// Main runs the command that the process's arguments name, and returns the exit code.
func Main() int {
	solving := &solveCommand{}
	root := &cobra.Command{
		Use:   "cdcl-cluster",
		Short: "Solve a hard CNF on many machines",
		Long: `cdcl-cluster splits a formula into cubes, and has workers solve them. They meet
at a NATS server with JetStream, which by default runs inside this program.`,
		Example: `  cdcl-cluster solve hard.cnf
  cdcl-cluster solve hard.cnf --nats nats://localhost:4222 --proof hard.drat
  cdcl-cluster worker --nats nats://localhost:4222`,
	}
	root.AddCommand(solving.command(), workerCommand(), jobsCommand(), cancelCommand())
	code := app.Main(root)
	// Only now is it known whether the answer and its files were written.
	solving.leave(code)
	return code
}
