package pipeline

import (
	"fmt"
	"strings"

	"github.com/cdcl/cdcl/solver"
)

// summary counts the outcomes of a batch.
type summary struct {
	solved, unique, several, unsolvable, unknown, failed int
}

func (s *summary) add(o *Outcome) {
	switch {
	case o.Status == solver.Unknown:
		s.unknown++
	case o.Status == solver.Unsat:
		s.unsolvable++
	case o.Unique == nil:
		s.solved++
	case *o.Unique:
		s.unique++
	default:
		s.several++
	}
}

func (s *summary) String() string {
	var parts []string
	for _, part := range []struct {
		count int
		words string
	}{
		{s.solved, "solved"}, {s.unique, "with one solution"}, {s.several, "with several solutions"},
		{s.unsolvable, "with no solution"}, {s.unknown, "given up"}, {s.failed, "in error"},
	} {
		if part.count > 0 {
			parts = append(parts, fmt.Sprint(part.count, " ", part.words))
		}
	}
	return strings.Join(parts, ", ")
}
