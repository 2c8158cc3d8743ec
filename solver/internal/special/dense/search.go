package dense

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// positive has the bits of the positive literals; each negation's is the next.
const positive = 0x5555555555555555

// Find returns a model in which the assumptions hold. It returns nil if there is
// none, or when its [Search.Cost] reaches the budget.
func (s *Search) Find(assumptions []cnf.Lit, budget int64) cnf.Model {
	s.Decisions, s.Conflicts, s.Assignments = 0, 0, 0
	depth := 1
	for consistent := s.assume(s.copyState(0), assumptions); s.Cost() < budget; {
		if !consistent {
			if s.Conflicts++; depth == 1 {
				break
			}
			depth--
			consistent = s.try(s.states[depth], s.states[depth].guess^1)
			continue
		}
		at := s.states[depth]
		at.guess = s.inShortestClause(at)
		onlyBinary := at.guess == 0
		if onlyBinary {
			if at.guess = s.firstOpen(at); at.guess == 0 {
				return s.model(at)
			}
		}
		s.Decisions++
		if consistent = s.try(s.copyState(depth), at.guess); consistent && onlyBinary {
			// In 2-SAT a guess that propagates is never regretted.
			s.states[depth], s.states[depth+1] = s.states[depth+1], at
		} else {
			depth++
		}
	}
	return nil
}

// Cost returns the work of the last call in assignments, with the passes over the state that each guess takes.
func (s *Search) Cost() int64 {
	return s.Assignments + (1+s.Decisions+s.Conflicts)*int64(s.words+s.counts/8)/4
}

// copyState makes the state after a depth the same as that one.
func (s *Search) copyState(depth int) *state {
	if depth+1 == len(s.states) {
		s.states = append(s.states, new(state))
	}
	from, to := s.states[depth], s.states[depth+1]
	copy(to.holds[:s.words], from.holds[:])
	copy(to.open[:s.counts], from.open[:])
	return to
}

// inShortestClause returns an open literal of the long clause that has the fewest, or 0 if all are satisfied.
func (s *Search) inShortestClause(at *state) uint16 {
	open := at.open[:s.counts]
	clause := bytes.IndexByte(open, 2)
	if clause < 0 && len(open) > 0 {
		if shortest := slices.Min(open); shortest < satisfied {
			clause = bytes.IndexByte(open, shortest)
		}
	}
	if clause < 0 {
		return 0
	}
	return s.notFalse(at, clause)
}

// firstOpen returns the negative literal of the first variable without a value, or 0.
func (s *Search) firstOpen(at *state) uint16 {
	for i, word := range at.holds[:s.words] {
		free := ^(word | word>>1) & positive
		if i == 0 {
			free &^= 1 // there is no variable 0
		}
		if slot := 64*i + bits.TrailingZeros64(free); free != 0 && slot < unit.Slots(s.numVars) {
			return uint16(slot ^ 1)
		}
	}
	return 0
}

// notFalse returns the last such literal of a clause, or 0. Which it is would be a coin toss for a branch.
func (s *Search) notFalse(at *state, clause int) uint16 {
	found := uint64(0)
	for _, slot := range s.clauses.Of(clause) {
		isFalse := at.holds[slot/64%maxWords] >> (slot%64 ^ 1) & 1
		found ^= (found ^ uint64(slot)) & (isFalse - 1)
	}
	return uint16(found)
}

func (s *Search) model(at *state) cnf.Model {
	model := cnf.NewModel(s.numVars)
	for i, word := range at.holds[:s.words] {
		for word &= positive; word != 0; word &= word - 1 {
			model[32*i+bits.TrailingZeros64(word)/2] = true
		}
	}
	return model
}

func (s *Search) assume(at *state, lits []cnf.Lit) bool {
	s.queue = s.queue[:0]
	for _, l := range lits {
		if !s.setOne(at, uint16(unit.Slot(l))) {
			return false
		}
	}
	return s.propagate(at)
}

func (s *Search) try(at *state, slot uint16) bool {
	s.queue = s.queue[:0]
	return s.setOne(at, slot) && s.propagate(at)
}

// propagate reports false on a conflict, which leaves the state of no use.
func (s *Search) propagate(at *state) bool {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	if !s.drain(at) {
		return false
	}
	// Go round the counts, eight at a time, until a whole turn finds none below 2.
	for first, passed := 0, 0; passed < s.counts; {
		eight := binary.LittleEndian.Uint64(at.open[first:])
		if short := (eight - 2*ones) &^ eight & highs; short != 0 {
			last := s.notFalse(at, first+bits.TrailingZeros64(short)/8)
			if passed = 0; last == 0 || !s.setOne(at, last) || !s.drain(at) {
				return false
			}
		} else if passed, first = passed+8, first+8; first == s.counts {
			first = 0
		}
	}
	return true
}

// drain propagates the binary clauses, and brings the counts up to date.
func (s *Search) drain(at *state) bool {
	for head := 0; head < len(s.queue); head++ {
		slot := int(s.queue[head])
		for _, clause := range s.completed.Of(slot) {
			at.open[clause%maxCounts] |= satisfied
		}
		for _, clause := range s.further.Of(slot) {
			at.open[clause%maxCounts]--
		}
		if !s.set(at, s.implied.Of(slot)) {
			return false
		}
	}
	s.queue = s.queue[:0]
	return true
}

func (s *Search) setOne(at *state, slot uint16) bool {
	return s.set(at, []unit.Word{unit.WordOf(int(slot))})
}

// set makes literals true, counts down their quads and queues them. It reports false if one of them is false.
func (s *Search) set(at *state, words []unit.Word) bool {
	clashes, assignments, shortened := uint64(0), int64(0), s.shortened
	for _, w := range words {
		index := w.Index % maxWords
		added, now := w.Bits&^at.holds[index], w.Bits|at.holds[index]
		at.holds[index] = now
		clashes |= now & (now >> 1)
		for more := added & s.hasMore[index]; more != 0; more &= more - 1 {
			s.queue = append(s.queue, uint16(64*index)+uint16(bits.TrailingZeros64(more)))
		}
		for ; added != 0; added &= added - 1 {
			q := &shortened[64*int(index)+bits.TrailingZeros64(added)]
			at.open[q[0]%maxCounts]--
			at.open[q[1]%maxCounts]--
			at.open[q[2]%maxCounts]--
			at.open[q[3]%maxCounts]--
			assignments++
		}
	}
	s.Assignments += assignments
	return clashes&positive == 0
}
