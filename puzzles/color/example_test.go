package color_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/puzzles/color"
	"github.com/cdcl/cdcl/solver"
)

func Example() {
	graph, err := color.Parse("ring.col", "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n", nil)
	puzzle := color.Puzzle{Graph: graph, BreakSymmetry: true}
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	problem, err := puzzle.Encode(ctx, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Optimize(ctx, problem.CNF, problem.Vars, problem.Objective, solver.Options{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost)
	// Output: OPTIMAL 3
}
