package unit

import (
	"context"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/halt"
)

// Slot numbers the literals from 2 without gaps, for tables indexed by literal.
func Slot(l cnf.Lit) int {
	sign := l >> 31
	return int(((l^sign)-sign)<<1 - sign)
}

// Slots returns the size of a table indexed by [Slot].
func Slots(numVars int) int { return 2*numVars + 2 }

// Index is [Lists] with literals for keys.
type Index[T any] struct{ Lists[T] }

// Of returns the list of l. The caller must not change it.
func (x *Index[T]) Of(l cnf.Lit) []T { return x.Lists.Of(Slot(l)) }

// Occurrences lists for each literal the clauses of f that hold it, as often as they do. It may halt.
func Occurrences(ctx context.Context, f *cnf.Formula) Index[int32] {
	return index(ctx, f, func(clause int, _ []cnf.Lit, _ int) int32 { return int32(clause) })
}

// Partners lists for each literal the other one of each clause that holds it. All must be binary. It may halt.
func Partners(ctx context.Context, pairs *cnf.Formula) Index[cnf.Lit] {
	return index(ctx, pairs, func(_ int, pair []cnf.Lit, place int) cnf.Lit { return pair[1-place] })
}

// index lists an item for each place in each clause, under the literal there.
func index[T any](ctx context.Context, f *cnf.Formula, item func(clause int, lits []cnf.Lit, place int) T) Index[T] {
	lists := NewLists[T](Slots(f.NumVars()))
	for _, clause := range halt.Clauses(ctx, f) {
		for _, l := range clause {
			lists.Count(Slot(l))
		}
	}
	lists.Allocate()
	for i, clause := range halt.Clauses(ctx, f) {
		for place, l := range clause {
			lists.Put(Slot(l), item(i, clause, place))
		}
	}
	lists.Finish(ctx)
	return Index[T]{lists}
}
