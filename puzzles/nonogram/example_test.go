package nonogram_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/puzzles/nonogram"
	"github.com/cdcl/cdcl/solver"
)

func Example() {
	puzzle, err := nonogram.Parse("plus.non", "rows\n1\n3\n1\ncolumns\n1\n3\n1\n")
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	problem, err := puzzle.Encode(ctx, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, problem.CNF, solver.Options{})
	if err != nil || result.Status != solver.Sat {
		log.Fatal(result.Status, err)
	}
	answer, err := problem.Decode(result.Model)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(puzzle.Text(&answer))
	// Output:
	// ┌──────┐
	// │  ██  │
	// │██████│
	// │  ██  │
	// └──────┘
}
