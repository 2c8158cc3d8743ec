package maxsat

import (
	"cmp"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/oracle"
)

// mayRefine reports whether the calls that the search could do without are
// still within their share of the work.
func (s *coreSearch) mayRefine() bool {
	return s.refineWork <= 20*s.headStart+4*(s.work-s.refineWork)
}

// refine makes such a call, a short one.
func (s *coreSearch) refine(assumptions []cnf.Lit) (oracle.Answer, error) {
	if !s.mayRefine() {
		return oracle.Answer{}, nil
	}
	before := s.work
	answer, err := s.solve(s.conflicts, assumptions)
	s.refineWork += s.work - before
	return answer, err
}

// shrink drops what it can from a core, the lightest wishes first: a smaller
// core makes a smaller totalizer, and a heavier one raises the bound by more.
// What it returns is a core even with an error.
func (s *coreSearch) shrink(failed []cnf.Lit) ([]cnf.Lit, error) {
	slices.SortFunc(failed, func(a, b cnf.Lit) int {
		return cmp.Or(heavierFirst(s.byWish[a], s.byWish[b]), cmp.Compare(a.Var(), b.Var()))
	})
	var kept, trial []cnf.Lit
	for len(failed) > 0 && len(kept)+len(failed) > 1 && s.mayRefine() {
		last := len(failed) - 1
		trial = append(append(trial[:0], kept...), failed[:last]...)
		answer, err := s.refine(trial)
		if err != nil {
			return append(kept, failed...), err
		}
		if answer.Verdict != oracle.Unsat {
			kept, failed = append(kept, failed[last]), failed[:last]
			continue
		}
		slices.Sort(answer.Failed)
		spare := func(l cnf.Lit) bool {
			_, needed := slices.BinarySearch(answer.Failed, l)
			return !needed
		}
		kept, failed = slices.DeleteFunc(kept, spare), slices.DeleteFunc(failed, spare)
	}
	return append(kept, failed...), nil
}
