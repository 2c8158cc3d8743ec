package pigeonhole_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/puzzles/pigeonhole"
	"github.com/cdcl/cdcl/solver"
)

func Example() {
	puzzle, err := pigeonhole.New(9, 8)
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	problem, err := puzzle.Encode(ctx, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, problem.CNF, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status)
	// Output: UNSAT
}
