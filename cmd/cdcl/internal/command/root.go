// Package command defines cdcl's commands, one in each file.
package command

import (
	"github.com/spf13/cobra"

	"github.com/cdcl/cdcl/cmd/internal/app"
)

// Root returns the cdcl command with all its subcommands.
func Root() *cobra.Command {
	root := &cobra.Command{
		Use:   "cdcl",
		Short: "A SAT solver that takes problems in your own words",
		Long: `cdcl encodes a formula, a puzzle or a problem file as CNF, solves it, and
answers in the same words, with a checked model or a checkable proof.

Any FILE may be compressed, or - for standard input.`,
		Example: `  cdcl sudoku grid.txt
  cdcl pigeonhole 8
  cdcl formula "(a|b)&!c"
  cdcl dimacs f.cnf`,
	}
	// The blank lines keep the groups apart in a merge.
	root.AddCommand(
	// DIMACS and its kin.

	// Formulas and problem files.

	// Puzzles.

	// Structure.

	// Splitting.
	)
	for _, cmd := range root.Commands() {
		explainArgs(cmd)
	}
	return root
}

// explainArgs adds the usage line to cobra's terse "accepts 1 arg(s)".
func explainArgs(cmd *cobra.Command) {
	check := cmd.Args
	if check == nil {
		return
	}
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if err := check(cmd, args); err != nil {
			return app.UsageError(cmd, err)
		}
		return nil
	}
}
