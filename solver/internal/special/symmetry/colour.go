package symmetry

import (
	"math/bits"

	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// maxPasses stops refinement on long chains. Colours that are too coarse only
// cost failed searches.
const maxPasses = 8

// colourLits hashes each literal's surroundings, so that a symmetry maps every
// literal to one of the same colour. It returns the colours by slot, or nil as
// soon as they are too many for most literals to have a partner, and the work done.
func colourLits(index *occur.Propagator) (colours []uint64, work int64) {
	f, n := index.F, occur.Slots(index.F)
	colours = make([]uint64, n)
	sums := make([]uint64, n)
	table := make([]uint32, 2<<bits.Len(uint(n)))
	for slot := 2; slot < n; slot++ { // the degrees are nearly worth a pass
		l := occur.LitAt(slot)
		colours[slot] = occur.Mix(uint64(len(index.Occurrences(l)))<<32 | uint64(len(index.Occurrences(-l))))
	}
	for pass, classes := 0, 1; pass < maxPasses; pass++ {
		work += int64(f.NumLits() + 4*n)
		clear(sums)
		for _, clause := range index.Clauses() {
			hash := uint64(len(clause))
			for _, l := range clause {
				hash += colours[unit.Slot(l)]
			}
			hash = occur.Mix(hash)
			for _, l := range clause {
				sums[unit.Slot(l)] += hash
			}
		}
		for i := range colours {
			colours[i] = recolour(colours[i], sums[i], sums[i^1])
		}
		before := classes
		if classes = countDistinct(colours[2:], table); classes > maxClasses(n) {
			return nil, work
		}
		if classes == before {
			break
		}
	}
	return colours, work
}

// maxClasses asks more symmetry of a large formula, where looking costs more.
func maxClasses(slots int) int {
	const small = 2048
	return min(slots*3/4, small+slots/16)
}

// recolour folds in the clauses of a literal and those of its negation.
func recolour(colour, own, opposite uint64) uint64 { return occur.Mix(colour + own + 3*opposite) }

// countDistinct counts the different hashes, nearly enough. The table's length
// must be a power of two, and more than theirs.
func countDistinct(hashes []uint64, table []uint32) int {
	clear(table)
	count, mask := 0, uint64(len(table)-1)
	for _, hash := range hashes {
		tag, i := uint32(hash>>32)|1, hash&mask
		for table[i] != 0 && table[i] != tag {
			i = (i + 1) & mask
		}
		if table[i] == 0 {
			table[i] = tag
			count++
		}
	}
	return count
}
