package pipeline

import (
	"context"
	"errors"
	"math/big"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
)

// These stand in for functions that package solver does not have yet.

var errPending = errors.New("the solver cannot answer this yet")

type pendingResult struct {
	solver.Result
	Count             *big.Int
	Complete, Minimal bool
	Clash             []int
	Lits              []cnf.Lit
	Cost, Bound       int64
}

type (
	pendingWhyResult      = pendingResult
	pendingOptimizeResult = pendingResult
)

func pendingSolve(context.Context, ...any) (solver.Result, error) { return solver.Result{}, errPending }

func pending(context.Context, ...any) (pendingResult, error) { return pendingResult{}, errPending }

var pendingCount, pendingEnumerate, pendingWhy, pendingWhyClauses, pendingBackbone, pendingOptimize = pending, pending, pending, pending, pending, pending
