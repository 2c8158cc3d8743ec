package dispatch

import (
	"context"

	"github.com/cdcl/cdcl/solver/internal/shared/occur"
	"github.com/cdcl/cdcl/solver/internal/shared/part"
	"github.com/cdcl/cdcl/solver/internal/special/gauss"
)

// A subject is what a pass works on: a formula that is clean and has no unit
// clause, with its index.
type subject struct {
	part.Part
	index  *occur.Propagator
	joined bool // its cut clauses have been joined
	// xors is set if they dominate it, and did not decide it.
	xors *gauss.System
}

func indexed(ctx context.Context, p part.Part) subject {
	return subject{Part: p, index: occur.New(ctx, p.F)}
}

// A change says how a pass that reached no verdict has left the formula.
type change int

const (
	unchanged  change = iota
	restated          // into a form that suits the later passes, but not the search
	simplified        // into one that is easier to search; no pass follows
)

// An outcome is the result of every pass. The zero value says that it found nothing.
type outcome struct {
	Result // a verdict, with its model lifted to the whole
	change change
	next   subject // after a change; only a restated one needs its index
}

type pass func(*dispatcher, subject) (outcome, error)

// runPasses tries the structural passes, the cheapest first. The outcome is never restated.
func (d *dispatcher) runPasses(s subject) (outcome, error) {
	for _, run := range [...]pass{
		(*dispatcher).eliminateXORs,
		(*dispatcher).searchTiny,
		(*dispatcher).countPigeons,
		(*dispatcher).countOpaquePigeons,
		(*dispatcher).rewriteXORs,
		(*dispatcher).joinLinks,
		(*dispatcher).countJoinedPigeons,
		(*dispatcher).countRelayedPigeons,
		(*dispatcher).breakSymmetries,
	} {
		step, err := run(d, s)
		if err != nil || step.Status != Unknown || step.change == simplified {
			return step, err
		}
		if step.change == restated {
			s = step.next
		}
	}
	return outcome{}, nil
}

// joinLinks undoes the cutting of long clauses, which hides pigeons and symmetries.
func (d *dispatcher) joinLinks(s subject) (outcome, error) {
	if !d.enabled(string(Counting)) && !d.enabled(symmetryBreaking) {
		return outcome{}, nil
	}
	if s = s.withLinksJoined(); !s.joined {
		return outcome{}, nil
	}
	return outcome{change: restated, next: s}, nil
}

func (s subject) withLinksJoined() subject {
	if joined, ok := s.Joined(s.index); ok {
		if root := occur.New(s.index.Context(), joined.F); root.Conflict == occur.None {
			s = indexed(s.index.Context(), joined.Residual(root))
			s.joined = true
		}
	}
	return s
}
