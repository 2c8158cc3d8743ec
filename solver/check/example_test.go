package check_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/check"
)

func ExampleProof() {
	f := &cnf.Formula{}
	for _, clause := range [][]cnf.Lit{{1, 2}, {1, -2}, {3, 4}, {-1, 2}, {-1, -2}} {
		f.Add(clause...)
	}
	ctx := context.Background()

	result, err := check.Proof(ctx, f, strings.NewReader("1 0\n0\n"), check.Options{Core: true})
	fmt.Println(result.Format, result.Core, err)

	_, err = check.Proof(ctx, f, strings.NewReader("0\n"), check.Options{})
	fmt.Println(err)
	// Output:
	// drat-text [0 1 3 4] <nil>
	// 1:1: step 1: the empty clause does not follow by unit propagation
}
