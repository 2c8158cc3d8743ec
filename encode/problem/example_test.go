package problem_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/problem"
	"github.com/cdcl/cdcl/solver"
)

func Example() {
	ctx := context.Background()
	file, err := problem.Parse(ctx, "farm.yaml", `
variables:
  hens: 0..50
  sheep: 0..50
constraints:
  - hens + sheep = 35
  - 2*hens + 4*sheep = 94
`)
	if err != nil {
		log.Fatal(err)
	}
	p, err := file.Problem(ctx, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(ctx, p.CNF, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	answer, err := p.Decode(result.Model)
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range answer.Values {
		fmt.Println(v.Name, v.Value)
	}
	// Output:
	// hens 23
	// sheep 12
}
