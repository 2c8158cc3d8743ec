package unit

import (
	"context"
	"slices"
	"testing"

	"github.com/cdcl/cdcl/solver/internal/shared/sattest"
)

func TestListsKeepTheirOrderAcrossBlocks(t *testing.T) {
	for _, n := range []int{1, 100, blockKeys - 1, blockKeys, blockKeys + 1, 3 * blockKeys, fewKeys, fewKeys + 1, fewKeys + blockKeys - 1, fewKeys + blockKeys} {
		r, lists := sattest.Rand(n), NewLists[uint32](n)
		keys, want := make([]int, 2*n), make([][]uint32, n)
		for i := range keys {
			keys[i] = r.IntN(n)
			want[keys[i]] = append(want[keys[i]], uint32(i))
			lists.Count(keys[i])
		}
		lists.Allocate()
		for i, key := range keys {
			lists.Put(key, uint32(i))
		}
		lists.Finish(context.Background())
		for key := range n {
			if got := lists.Of(key); !slices.Equal(got, want[key]) {
				t.Fatalf("%d keys: list %d is %v, want %v", n, key, got, want[key])
			}
		}
	}
}
