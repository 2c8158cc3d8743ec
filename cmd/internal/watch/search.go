package watch

import (
	"fmt"
	"slices"

	"github.com/cdcl/cdcl/cmd/internal/notation"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
)

// assignment is a literal on the trail. A decision has no reason.
type assignment struct {
	lit    cnf.Lit
	level  int
	reason []cnf.Lit
}

// search mirrors the solver's state from its events.
type search struct {
	trail  []assignment
	undone int // by the last backjump or restart

	conflicts     int
	conflict      []cnf.Lit // the false clause of the last conflict
	conflictLevel int
	learnt        []cnf.Lit // from that conflict, or nil
}

func (s *search) apply(e solver.Event) {
	switch e.Kind {
	case solver.Decided:
		s.trail = append(s.trail, assignment{e.Lit, e.Level, nil})
	case solver.Implied:
		s.trail = append(s.trail, assignment{e.Lit, e.Level, slices.Clone(e.Clause)})
	case solver.Conflicted:
		s.conflicts++
		s.conflict, s.conflictLevel, s.learnt = slices.Clone(e.Clause), e.Level, nil
	case solver.Learnt:
		s.learnt = slices.Clone(e.Clause)
	case solver.Backjumped, solver.Restarted:
		before := len(s.trail)
		s.trail = slices.DeleteFunc(s.trail, func(a assignment) bool { return a.level > e.Level })
		s.undone = before - len(s.trail)
	}
}

// narrate says in words what the event, which was just applied, did.
func (s *search) narrate(e solver.Event, names notation.Names) string {
	switch e.Kind {
	case solver.Decided:
		return "decide " + names.Lit(e.Lit)
	case solver.Implied:
		if len(e.Clause) <= 1 {
			return fmt.Sprintf("imply %s, a unit clause", names.Lit(e.Lit))
		}
		return fmt.Sprintf("imply %s because of %s", names.Lit(e.Lit), names.Clause(e.Clause))
	case solver.Conflicted:
		text := fmt.Sprintf("conflict %d: %s is false", s.conflicts, names.Clause(e.Clause))
		if e.Level == 0 {
			text += ", and there is no decision to undo"
		}
		return text
	case solver.Learnt:
		if len(e.Clause) == 0 {
			return "learn the empty clause"
		}
		return fmt.Sprintf("learn %s (first UIP: %s)", names.Clause(e.Clause), names.Lit(-e.Clause[0]))
	case solver.Backjumped:
		return fmt.Sprintf("backjump to level %d, undoing %s", e.Level, s.undoneText())
	case solver.Restarted:
		return fmt.Sprintf("restart from level %d, undoing %s", e.Level, s.undoneText())
	default:
		return "forget " + names.Clause(e.Clause)
	}
}

func (s *search) undoneText() string {
	if s.undone == 1 {
		return "1 assignment"
	}
	return fmt.Sprintf("%d assignments", s.undone)
}
