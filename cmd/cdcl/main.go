// Cdcl solves formulas, puzzles and problems in their user's own words, by way of SAT.
package main

import (
	"os"

	"github.com/cdcl/cdcl/cmd/cdcl/internal/command"
	"github.com/cdcl/cdcl/cmd/internal/app"
)

func main() { os.Exit(app.Main(command.Root())) }
