package tseitin_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/solver"
	"github.com/cdcl/cdcl/tseitin"
)

func Example() {
	ctx := context.Background()
	formula, err := tseitin.Parse(ctx, "(rain -> wet) & (rain | sun) & !wet")
	if err != nil {
		log.Fatal(err)
	}
	problem, err := formula.Problem(ctx, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, problem.CNF, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	answer, err := problem.Decode(result.Model)
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range answer.Values {
		fmt.Println(v.Name, v.Value)
	}
	// Output:
	// rain false
	// wet false
	// sun true
}
