package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
)

// fourPigeons seats four pigeons in three holes. Variable 3p+h is pigeon p in hole h.
func fourPigeons() *cnf.Formula {
	var f cnf.Formula
	for p := cnf.Lit(0); p < 4; p++ {
		f.Add(3*p+1, 3*p+2, 3*p+3)
		for q := range p {
			for h := cnf.Lit(1); h <= 3; h++ {
				f.Add(-(3*p + h), -(3*q + h))
			}
		}
	}
	return &f
}

func ExampleSolve() {
	result, err := solver.Solve(context.Background(), fourPigeons(), solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v by %s: %s\n", result.Status, result.Engine, result.Reason)
	// Output: UNSAT by counting: 4 pigeons, but only 3 holes between them
}

func ExampleAnalyze() {
	analysis, err := solver.Analyze(context.Background(), fourPigeons())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(analysis.AtMostOne, "at-most-one groups; engine:", analysis.Engine)
	// Output: 3 at-most-one groups; engine: counting
}
