package unit

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/solver/internal/shared/halt"
)

// Lists holds a list for each key, all in one array. It is built in
// two passes over the same pairs: Count each, Allocate, Put each, and Finish.
//
// With many keys, items are first sorted by block of keys, and then within each block. Both
// steps work in the cache, where putting each item in its final place would miss it twice.
// With few keys, each is a block of its own.
type Lists[T any] struct {
	bounds []uint32 // the list of key k is items[bounds[k]:bounds[k+1]]
	items  []T

	blocks []uint32 // like bounds, by block, once all items are put
	keys   []uint16 // beside items: the key within its block
	shift  uint8    // from a key to its block
}

const (
	blockBits = 14
	blockKeys = 1 << blockBits
	fewKeys   = 1 << 18
)

// NewLists returns empty lists for the keys below n.
func NewLists[T any](n int) Lists[T] {
	if n <= fewKeys {
		return Lists[T]{blocks: make([]uint32, n+2)}
	}
	return Lists[T]{bounds: make([]uint32, n+1), blocks: make([]uint32, n>>blockBits+3), shift: blockBits}
}

// Collect returns the lists of the pairs that each puts, which it calls twice. It may halt.
func Collect[T any](ctx context.Context, keys int, each func(put func(key int, item T))) Lists[T] {
	l := NewLists[T](keys)
	each(func(key int, _ T) { l.Count(key) })
	l.Allocate()
	each(l.Put)
	l.Finish(ctx)
	return l
}

// Count announces one item for the key.
func (l *Lists[T]) Count(key int) { l.blocks[key>>(l.shift&31)+2]++ }

// Allocate makes room for the items that were announced.
func (l *Lists[T]) Allocate() {
	for i := 1; i < len(l.blocks); i++ {
		l.blocks[i] += l.blocks[i-1]
	}
	size := l.blocks[len(l.blocks)-1]
	if l.items = make([]T, size); l.shift != 0 {
		l.keys = make([]uint16, size)
	}
}

// Put appends an announced item to the key's list.
func (l *Lists[T]) Put(key int, item T) {
	next := &l.blocks[key>>(l.shift&31)+1]
	if l.items[*next] = item; l.shift != 0 {
		l.keys[*next] = uint16(key & (blockKeys - 1))
	}
	*next++
}

// Finish makes the lists readable. It may halt.
func (l *Lists[T]) Finish(ctx context.Context) {
	if l.shift == 0 {
		l.bounds, l.blocks = l.blocks, nil
		return
	}
	var unsorted []T
	for block := range len(l.blocks) - 2 {
		if block > 0 {
			halt.Check(ctx)
		}
		start, end := l.blocks[block], l.blocks[block+1]
		first := block << blockBits
		bounds, keys := l.bounds[first:min(first+blockKeys, len(l.bounds))], l.keys[start:end]
		for _, key := range keys {
			bounds[key]++
		}
		total := start
		for key, count := range bounds {
			total += count
			bounds[key] = total
		}
		unsorted = append(unsorted[:0], l.items[start:end]...)
		for i, key := range slices.Backward(keys) {
			bounds[key]--
			l.items[bounds[key]] = unsorted[i]
		}
	}
	l.blocks, l.keys = nil, nil
}

// Of returns the key's items, in the order of Put.
func (l *Lists[T]) Of(key int) []T { return l.items[l.bounds[key]:l.bounds[key+1]] }
