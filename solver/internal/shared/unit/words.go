package unit

import "github.com/cdcl/cdcl/encode/cnf"

// A Word is some literals whose slots lie in one word of a set of bits.
type Word struct {
	Bits  uint64
	Index uint32
}

// WordOf returns the word of one slot.
func WordOf(slot int) Word { return Word{1 << (uint(slot) % 64), uint32(slot / 64)} }

// WithLit adds a literal to one of the last words from the given one on, or as a new word.
func WithLit(words []Word, from int, l cnf.Lit) []Word {
	const lookBack = 16 // so that a list takes linear time
	own := WordOf(Slot(l))
	for i := len(words) - 1; i >= max(from, len(words)-lookBack); i-- {
		if words[i].Index == own.Index {
			words[i].Bits |= own.Bits
			return words
		}
	}
	return append(words, own)
}
