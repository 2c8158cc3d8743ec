package watch

import (
	"fmt"
	"slices"

	"github.com/cdcl/cdcl/cmd/internal/notation"
	"github.com/cdcl/cdcl/encode/cnf"
)

// wholeGraphNodes is the size up to which a graph shows all that led to the
// conflict. A larger one stops at the cut.
const wholeGraphNodes = 60

// graph is the implication graph of one conflict. Its nodes are in the order of
// the trail, and the conflict is the last.
type graph struct {
	Title string `json:"title"`
	Nodes []node `json:"nodes"`
}

type node struct {
	Label string `json:"label"`
	Level int    `json:"level"`
	// Reason is the clause that forced the literal, or that is false.
	Reason string `json:"reason,omitempty"`
	// From lists the nodes that made the reason's other literals false.
	From     []int `json:"from,omitempty"`
	Decision bool  `json:"decision,omitempty"`
	UIP      bool  `json:"uip,omitempty"`
	// Learnt marks the literals whose negations make up the learnt clause.
	Learnt bool `json:"learnt,omitempty"`
	// Inside marks the conflict's side of the cut.
	Inside bool `json:"inside,omitempty"`
}

// graph draws the last conflict, which must not have been undone yet.
func (s *search) graph(names notation.Names) *graph {
	g := &graph{Title: fmt.Sprintf("Conflict %d at level %d", s.conflicts, s.conflictLevel)}
	shown, expanded := s.ancestors(func(assignment) bool { return true })
	var inside map[cnf.Lit]bool
	if len(s.learnt) > 0 {
		g.Title += ": learn " + names.Clause(s.learnt)
		var upToCut map[cnf.Lit]bool
		upToCut, inside = s.ancestors(func(a assignment) bool { return a.level > 0 && !slices.Contains(s.learnt, -a.lit) })
		if len(shown) > wholeGraphNodes {
			shown, expanded = upToCut, inside
			g.Title += " (drawn only as far back as the cut)"
		}
	}

	index := map[cnf.Lit]int{}
	for _, a := range s.trail {
		if !shown[a.lit] {
			continue
		}
		n := node{Label: names.Lit(a.lit), Level: a.level, Decision: a.reason == nil && a.level > 0, Inside: inside[a.lit]}
		n.Learnt = slices.Contains(s.learnt, -a.lit)
		n.UIP = n.Learnt && s.learnt[0] == -a.lit
		if expanded[a.lit] {
			n.Reason, n.From = names.Clause(a.reason), sources(a.reason, index)
		}
		index[a.lit] = len(g.Nodes)
		g.Nodes = append(g.Nodes, n)
	}
	g.Nodes = append(g.Nodes, node{
		Label: "conflict", Level: s.conflictLevel, Inside: inside != nil,
		Reason: names.Clause(s.conflict), From: sources(s.conflict, index),
	})
	return g
}

// ancestors walks back from the conflict through the implications that pass. It
// returns the literals that it reached, and those whose reasons it followed.
func (s *search) ancestors(pass func(assignment) bool) (reached, expanded map[cnf.Lit]bool) {
	reached, expanded = map[cnf.Lit]bool{}, map[cnf.Lit]bool{}
	for _, l := range s.conflict {
		reached[-l] = true
	}
	for _, a := range slices.Backward(s.trail) {
		if !reached[a.lit] || a.reason == nil || !pass(a) {
			continue
		}
		expanded[a.lit] = true
		for _, l := range a.reason {
			if l != a.lit {
				reached[-l] = true
			}
		}
	}
	return reached, expanded
}

// sources returns the nodes that make literals of the clause false.
func sources(clause []cnf.Lit, index map[cnf.Lit]int) []int {
	var from []int
	for _, l := range clause {
		if i, found := index[-l]; found {
			from = append(from, i)
		}
	}
	slices.Sort(from)
	return slices.Compact(from)
}
