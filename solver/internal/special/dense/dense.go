// Package dense looks for models of one small formula under many sets of assumptions.
//
// It is DPLL without learning. All its state is a bit for each literal and a
// byte for each long clause, so it backtracks by copying, and a literal's binary
// clauses propagate a word at a time. On easy calls that is several times as fast
// as the core, which is why it has a propagation of its own. It gives no reason
// for a failure, and leaves that to the core.
package dense

import (
	"context"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

const (
	// The state must be cheap to copy. Its sizes are powers of two, so that a mask replaces a bounds check.
	maxWords, maxCounts = 1 << 8, 1 << 11
	maxLits             = 1 << 19
	// satisfied is added to the count of a clause, which must be shorter.
	satisfied = 1 << 7
	// The last counts belong to no clause, and take the padding of a quad.
	firstSpare = maxCounts - 8
)

// A Search holds a formula in the form that its search reads.
type Search struct {
	// Decisions, Conflicts and Assignments count the work of the last call.
	Decisions, Conflicts, Assignments int64

	numVars int
	// words and counts are how much of a state is in use; counts is a multiple of 8.
	words, counts int
	clauses       unit.Lists[uint16] // by long clause: its slots
	// By the slot of a true literal:
	implied   unit.Lists[unit.Word] // what its binary clauses make true
	completed unit.Lists[uint16]    // the long clauses that hold it
	shortened []quad                // the first of those that hold its negation
	further   unit.Lists[uint16]    // and the others
	hasMore   [maxWords]uint64      // a bit for each slot that has more than its quad

	// states[0] is the formula's own, and each further one follows a guess.
	states []*state
	queue  []uint16 // of true literals that have more than a quad
}

// A quad is four long clauses, which are counted down with no loop.
type quad [4]uint16

type state struct {
	holds [maxWords]uint64 // a bit for each slot
	open  [maxCounts]uint8 // by long clause: its literals that are not false
	guess uint16           // the slot that led to the next state
}

// New returns nil if f is too large, or is refuted by propagation. It may halt.
func New(ctx context.Context, f *cnf.Formula) *Search {
	if f.NumVars() >= 32*maxWords || f.NumLits() > maxLits {
		return nil
	}
	var (
		cleaner     occur.Cleaner
		pairs, long cnf.Formula
		units       []cnf.Lit
	)
	pairs.Declare(f.NumVars())
	pairs.Grow(f.NumClauses(), f.NumLits())
	long.Declare(f.NumVars())
	for _, given := range f.Clauses() {
		switch clause, live := cleaner.Clean(given, nil); {
		case !live:
		case len(clause) == 1:
			units = append(units, clause[0])
		case len(clause) == 2:
			pairs.Add(clause...)
		case len(clause) == 0 || len(clause) >= satisfied || long.NumClauses() == firstSpare:
			return nil
		default:
			long.Add(clause...)
		}
	}
	s := &Search{numVars: f.NumVars(), words: f.NumVars()/32 + 1, counts: (long.NumClauses() + 7) &^ 7, states: []*state{{}}}
	s.indexPairs(ctx, &pairs)
	s.indexLong(ctx, &long)
	for slot := range occur.Slots(f) {
		if len(s.implied.Of(slot))+len(s.completed.Of(slot))+len(s.further.Of(slot)) > 0 {
			s.hasMore[slot/64] |= 1 << (slot % 64)
		}
	}
	for i := range s.counts {
		if s.states[0].open[i] = satisfied; i < long.NumClauses() {
			s.states[0].open[i] = uint8(len(long.Clause(i)))
		}
	}
	if !s.assume(s.states[0], units) {
		return nil
	}
	return s
}

func (s *Search) indexPairs(ctx context.Context, pairs *cnf.Formula) {
	partners := unit.Partners(ctx, pairs)
	var (
		words []unit.Word
		ends  []int
	)
	for slot := range occur.Slots(pairs) {
		start := len(words)
		for _, l := range partners.Lists.Of(slot ^ 1) {
			words = unit.WithLit(words, start, l)
		}
		ends = append(ends, len(words))
	}
	s.implied = unit.Collect(ctx, len(ends), func(put func(int, unit.Word)) {
		slot := 0
		for i, w := range words {
			for ends[slot] <= i {
				slot++
			}
			put(slot, w)
		}
	})
}

func (s *Search) indexLong(ctx context.Context, long *cnf.Formula) {
	slots := occur.Slots(long)
	eachPlace := func(keys int, pair func(clause, slot int) (key, item int)) unit.Lists[uint16] {
		return unit.Collect(ctx, keys, func(put func(int, uint16)) {
			for i, clause := range long.Clauses() {
				for _, l := range clause {
					key, item := pair(i, unit.Slot(l))
					put(key, uint16(item))
				}
			}
		})
	}
	s.clauses = eachPlace(long.NumClauses(), func(clause, slot int) (int, int) { return clause, slot })
	s.completed = eachPlace(slots, func(clause, slot int) (int, int) { return slot, clause })
	s.shortened = slices.Repeat([]quad{{firstSpare, firstSpare + 1, firstSpare + 2, firstSpare + 3}}, slots)
	for slot := range slots {
		copy(s.shortened[slot][:], s.completed.Of(slot^1))
	}
	s.further = unit.Collect(ctx, slots, func(put func(int, uint16)) {
		for slot := range slots {
			clauses := s.completed.Of(slot ^ 1)
			for _, clause := range clauses[min(len(clauses), len(quad{})):] {
				put(slot, clause)
			}
		}
	})
}
