package pipeline

import (
	"fmt"
	"io"
	"strings"

	"github.com/cdcl/cdcl/cmd/internal/competition"
	"github.com/cdcl/cdcl/solver"
)

// writeNumbers writes an outcome in the competitions' dialects: one "s" line,
// "v" lines for models, and all else behind "c ".
func (s *Session) writeNumbers(w io.Writer, job *Job, o *Outcome) error {
	switch {
	case o.Number > 1, s.listed(o): // the status went before the first model
	case o.Count != nil && o.Partial:
		competition.WriteStatus(w, solver.Unknown)
	default:
		competition.WriteStatus(w, o.Status)
	}
	switch {
	case o.Count != nil:
		s.remark(w, s.countSentence(o))
		return nil
	case o.Status == solver.Unknown:
		s.remark(w, s.stopReason())
		return nil
	case o.Backbone != nil:
		s.remark(w, s.backboneSentence(o))
		s.remark(w, competition.Literals(o.Backbone))
		return nil
	case o.Answer != nil && s.dialect == MaxSAT:
		competition.WriteBits(w, job.shown(o.Model))
	case o.Answer != nil:
		competition.WriteModel(w, job.shown(o.Model))
	}
	s.remark(w, o.Reason)
	if o.Cost != nil && !s.Flags.Quiet {
		s.remark(w, s.costSentence(o))
	}
	if s.Flags.Why {
		s.remark(w, s.whySentence(o))
	}
	if len(o.Why) > 0 {
		s.remark(w, "clauses "+strings.Trim(fmt.Sprint(numbersOrNames(o.Why)), "[]"))
	}
	if job.Text != nil {
		return job.Text(w, o)
	}
	return nil
}
