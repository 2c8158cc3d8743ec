package queens_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/puzzles/queens"
	"github.com/cdcl/cdcl/solver"
)

func Example() {
	puzzle, err := queens.New(8)
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	problem, err := puzzle.Encode(ctx, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Count(ctx, problem.CNF, problem.Vars, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Count)
	// Output: 92
}
