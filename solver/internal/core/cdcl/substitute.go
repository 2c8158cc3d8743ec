package cdcl

import (
	"math"

	"github.com/cdcl/cdcl/solver/proof"
)

// Literals on a cycle of binary clauses are equivalent, so one of them can
// stand for the rest.

// substitute replaces each literal by the representative of its cycles.
func (s *Solver) substitute() {
	const rounds = 2
	for range rounds {
		if s.refuted || !s.substituteOnce() {
			return
		}
	}
}

func (s *Solver) substituteOnce() bool {
	rep := s.findRepresentatives()
	var leaving []variable
	for v := range variable(s.numVars()) {
		if l := v.lit(); rep[l] == rep[l.not()] {
			// A literal that is equivalent to its negation fails both ways.
			s.probeLiteral(l)
			return false
		} else if rep[l] != l && s.flags[v]&frozen == 0 {
			leaving = append(leaving, v)
		}
	}
	if len(leaving) == 0 {
		return false
	}
	links := s.proveLinks(rep)
	for c := range s.arena.all() {
		s.substituteIn(c, rep, links)
	}
	for _, v := range leaving {
		s.stats.Eliminated++
		s.succeeded(Substitute)
		s.beginRemoval(v)
		for _, l := range [2]lit{v.lit(), v.lit().not()} {
			s.setAside(l, []lit{l, rep[l].not()}, links.of(l))
		}
	}
	s.rebuild()
	return true
}

// findRepresentatives maps each literal to the smallest one in its strongly
// connected component of the implication graph. It is Tarjan's algorithm, with
// the recursion unrolled.
func (s *Solver) findRepresentatives() []lit {
	const finished = math.MaxUint32
	type visit struct {
		l           lit
		index, next uint32
	}
	rep, low := make([]lit, 2*s.numVars()), make([]uint32, 2*s.numVars())
	var path []visit
	var open []lit
	enter := func(l lit) {
		open = append(open, l)
		low[l] = uint32(len(open))
		path = append(path, visit{l: l, index: low[l]})
	}
	for root := range lit(len(rep)) {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if implied := s.watches.binaries(top.l.not()); int(top.next) < len(implied) {
				if next := implied[top.next].blocker; low[next] == 0 {
					enter(next)
				} else {
					low[top.l] = min(low[top.l], low[next])
					top.next++
				}
				continue
			}
			if low[top.l] == top.index {
				component, smallest := open[top.index-1:], top.l
				for _, l := range component {
					smallest = min(smallest, l)
				}
				for _, l := range component {
					rep[l], low[l] = smallest, finished
				}
				open = open[:top.index-1]
			}
			path = path[:len(path)-1]
		}
	}
	return rep
}

// linkIDs is by literal, and nil without a proof.
type linkIDs []proof.ID

func (ids linkIDs) of(l lit) proof.ID {
	if ids == nil {
		return 0
	}
	return ids[l]
}

// proveLinks proves, for each literal l with another representative, the
// clause l ∨ ¬rep[l], by walking out from the representatives.
func (s *Solver) proveLinks(rep []lit) linkIDs {
	if s.cfg.Proof == nil {
		return nil
	}
	links, reached := make(linkIDs, len(rep)), make([]bool, len(rep))
	var queue []lit
	for l, r := range rep {
		if r != lit(l) && !reached[r] {
			reached[r] = true
			queue = append(queue, r)
		}
	}
	for i := 0; i < len(queue); i++ {
		from := queue[i]
		for _, w := range s.watches.binaries(from.not()) {
			if to := w.blocker; rep[to] == rep[from] && !reached[to] {
				if from != rep[from] {
					s.hintID(links[from])
				}
				s.hint(w.clause)
				links[to], reached[to] = s.prove([]lit{to, rep[to].not()}), true
				queue = append(queue, to)
			}
		}
	}
	return links
}

func (s *Solver) substituteIn(c ref, rep []lit, links linkIDs) {
	changed := false
	for _, l := range s.arena.lits(c) {
		changed = changed || rep[l] != l
	}
	if !changed {
		return
	}
	lits, useful := s.mapClause(c, func(l lit) lit {
		if rep[l] == l || s.flags[l.variable()]&frozen != 0 {
			return l
		}
		s.hintID(links.of(l.not()))
		return rep[l]
	})
	if useful {
		s.hint(c)
		s.shorten(c, lits)
	} else {
		s.dropHints()
		s.discard(c)
	}
}

// mapClause returns, in scratch space, a clause with its literals replaced and
// repeats dropped, and false if that is a tautology.
func (s *Solver) mapClause(c ref, replace func(lit) lit) (lits []lit, useful bool) {
	lits, useful = s.clause[:0], true
	for _, l := range s.arena.lits(c) {
		if l = replace(l); s.marks[l] == 0 {
			useful = useful && s.marks[l.not()] == 0
			s.marks[l] = 1
			lits = append(lits, l)
		}
	}
	s.unmark(lits)
	s.clause = lits
	return lits, useful
}
