// Package counting refutes formulas that hold a pigeonhole argument.
//
// A pigeon is a clause, and its literals are its seats; pigeons share no seat.
// A hole is a set of seats of which unit propagation lets only so many be taken,
// whatever the encoding. If some pigeons outnumber the room in all the holes
// that they can reach, there is no model. Other clauses cannot change that.
package counting

import (
	"context"
	"fmt"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
)

// A seat is a literal of a pigeon.
type seat struct {
	lit    cnf.Lit
	pigeon int
}

// A hole has room for the seats of that many different pigeons.
type hole struct {
	seats []seat
	room  int
	// circuit is the clauses that limit the room, if propagation does not show it.
	circuit []int32
}

// A Shortage is a set of pigeons with too little room.
type Shortage struct {
	index   *occur.Propagator
	pigeons []int  // clause indices
	holes   []hole // they hold every seat of the pigeons, ordered by pigeon
	relay   *relay // if the index is that of its plain formula
}

func (s *Shortage) room() int {
	room := 0
	for _, h := range s.holes {
		room += h.room
	}
	return room
}

// String gives the argument in words.
func (s *Shortage) String() string {
	holes := fmt.Sprintf("%d holes", len(s.holes))
	if len(s.holes) == 1 {
		holes = "1 hole"
	}
	words := fmt.Sprintf("%d pigeons, but only %s between them", len(s.pigeons), holes)
	if room := s.room(); room != len(s.holes) {
		words += fmt.Sprintf(", with room for %d", room)
	}
	return words
}

// Find looks for a shortage, and returns nil if it sees none. The index is the
// propagator of a clean formula without unit clauses. Effort scales the work that
// may be spent in vain; at 1 it is about that of reading the formula once.
func Find(ctx context.Context, index *occur.Propagator, effort int64) *Shortage {
	var found *Shortage
	v := newVerifier(ctx, index)
	newFinder(ctx, index, effort).search(func(l *layout) bool {
		if s, _ := l.match(index); s != nil && v.confirmsAll(s.holes) {
			found = s
		}
		return found != nil
	})
	return found
}

// Seat looks for a model that follows from a seating of the pigeons. Failing
// that, it returns an assignment that some clause rejects.
func Seat(ctx context.Context, index *occur.Propagator, effort int64) cnf.Model {
	model := cnf.NewModel(index.F.NumVars())
	newFinder(ctx, index, effort).search(func(l *layout) bool {
		if s, taken := l.match(index); s == nil {
			model = complete(index, taken)
		}
		return index.F.FirstFalse(model) < 0
	})
	return model
}

// complete takes the seats, and then satisfies the other clauses greedily.
func complete(index *occur.Propagator, taken []cnf.Lit) cnf.Model {
	defer index.Undo(0)
	for _, l := range taken {
		index.Try(l)
	}
	return index.Complete()
}
