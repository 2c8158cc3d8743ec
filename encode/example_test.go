package encode_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/solver"
)

// Pack a bag of at most 10 kg with the most value.
func Example() {
	ctx := context.Background()
	b := encode.NewBuilder(ctx, encode.Options{})
	tent, stove, meals := b.Bool("tent"), b.Bool("stove"), b.Int("meals", 0, 5)

	weight := encode.Sum(encode.Indicator(tent).Times(5), encode.Indicator(stove).Times(2), meals)
	b.Require(encode.LessOrEqual(weight, encode.Const(10)))
	b.Require(encode.Implies(encode.Less(encode.Const(0), meals), encode.Is(stove)))
	b.Maximize(encode.Indicator(tent).Times(9).Plus(meals.Times(2)))

	problem, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	best, err := solver.Optimize(ctx, problem.CNF, problem.Vars, problem.Objective, solver.Options{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(best.Status, best.Cost)
	fmt.Println(best.Model.Value(tent), meals.Value(best.Model))
	// Output:
	// OPTIMAL 15
	// true 3
}

// Groups let a clash be explained in the user's words.
func ExampleBuilder_Group() {
	ctx := context.Background()
	b := encode.NewBuilder(ctx, encode.Options{})
	ana, ben, cho := b.Bool("ana"), b.Bool("ben"), b.Bool("cho")
	b.Group("two must come")
	b.Require(encode.AtLeast(2, ana, ben, cho))
	b.Group("ana or ben")
	b.Clause(ana, ben)
	b.Group("there is one chair")
	b.Require(encode.AtMost(1, ana, ben, cho))

	problem, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	why, err := solver.Why(ctx, problem.CNF, problem.Groups, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, i := range why.Clash {
		fmt.Println(problem.Groups[i].Name)
	}
	// Output:
	// two must come
	// there is one chair
}
