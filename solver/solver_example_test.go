package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cdcl/cdcl/solver"
)

func ExampleSolver() {
	const rain, wet, umbrella = 1, 2, 3
	s := solver.New(solver.Options{})
	s.Add(-rain, wet, umbrella)

	result, err := s.Solve(context.Background(), rain, -wet)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "with umbrella:", result.Model[umbrella])

	s.Add(-umbrella)
	if result, err = s.Solve(context.Background(), rain, -wet); err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "because of", result.Failed)
	// Output:
	// SAT with umbrella: true
	// UNSAT because of [1 -2]
}
