package pipeline

import (
	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/dimacs"
)

// emit writes a problem's CNF in place of an answer.
func (s *Session) emit(p *encode.Problem) error {
	s.progress.say("writing the CNF")
	if p.Objective != nil {
		s.Note("the CNF holds the constraints only, not the objective")
	}
	return dimacs.Write(s.ctx, s.out, p.CNF, p.Name)
}
