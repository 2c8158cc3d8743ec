package sudoku_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/puzzles/sudoku"
	"github.com/cdcl/cdcl/solver"
)

func Example() {
	reader, err := sudoku.NewReader("example", strings.NewReader(".34.4..21..3.21."), sudoku.Options{})
	if err != nil {
		log.Fatal(err)
	}
	puzzle, err := reader.Next()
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
	// ┌──────┬──────┐
	// │ 2 [3]│[4] 1 │
	// │[4] 1 │ 3 [2]│
	// ├──────┼──────┤
	// │[1] 4 │ 2 [3]│
	// │ 3 [2]│[1] 4 │
	// └──────┴──────┘
}
