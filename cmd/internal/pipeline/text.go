package pipeline

import (
	"fmt"
	"io"

	"github.com/cdcl/cdcl/cmd/internal/app"
	"github.com/cdcl/cdcl/cmd/internal/competition"
	"github.com/cdcl/cdcl/cmd/internal/render"
	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/solver"
)

func (s *Session) writeText(w io.Writer, job *Job, o *Outcome) error {
	var err error
	if s.dialect == Plain {
		err = s.writeWords(w, job, o)
	} else {
		err = s.writeNumbers(w, job, o)
	}
	if err != nil {
		return err
	}
	if o.Number == 0 {
		s.writeFooter(w, job, o)
	}
	_, err = w.Write(nil) // the output keeps the first error of the writes above
	return err
}

// writeWords writes an outcome in the Plain dialect.
func (s *Session) writeWords(w io.Writer, job *Job, o *Outcome) error {
	switch {
	case o.Count != nil:
		fmt.Fprintln(w, s.countSentence(o))
		return nil
	case o.Status == solver.Unknown:
		fmt.Fprintf(w, "%s: %s before an answer was found.\n", s.palette.Yellow("UNKNOWN"), s.stopReason())
		return nil
	case o.Backbone != nil:
		fmt.Fprintln(w, s.backboneSentence(o))
		return valueTable(w, o.fixed)
	case o.Number > 0:
		fmt.Fprintln(w, s.palette.Bold(fmt.Sprint("Solution ", o.Number)))
	}
	text := job.Text
	if text == nil {
		text = s.WriteVerdict
	}
	if err := text(w, o); err != nil {
		return err
	}
	if o.Cost != nil {
		fmt.Fprintln(w, s.costSentence(o))
	}
	if s.Flags.Why || o.Why != nil {
		fmt.Fprintln(w, s.whySentence(o))
	}
	for _, name := range o.Why {
		fmt.Fprintln(w, "  "+render.Text(name))
	}
	return nil
}

// WriteVerdict is the default for [Job.Text].
func (s *Session) WriteVerdict(w io.Writer, o *Outcome) error {
	switch {
	case o.Answer == nil && o.Reason != "":
		fmt.Fprintf(w, "%s: there is no solution: %s.\n", s.palette.Red("UNSAT"), o.Reason)
		return nil
	case o.Answer == nil:
		fmt.Fprintf(w, "%s: there is no solution.\n", s.palette.Red("UNSAT"))
		return nil
	case o.Number > 0:
	case o.Unique != nil && *o.Unique:
		fmt.Fprintf(w, "%s: this is the only solution.\n", s.palette.Green(o.Status.String()))
	case o.Unique != nil:
		fmt.Fprintf(w, "%s: this is one of several solutions.\n", s.palette.Green(o.Status.String()))
	default:
		fmt.Fprintln(w, s.palette.Green(o.Status.String()))
	}
	return WriteAnswer(w, o.Answer)
}

// WriteAnswer writes a solution's tables or, if it has none, a table of its values.
func WriteAnswer(w io.Writer, answer *encode.Answer) error {
	if len(answer.Tables) == 0 {
		return valueTable(w, answer.Values)
	}
	for _, table := range answer.Tables {
		if table.Title != "" {
			fmt.Fprintln(w, render.Text(table.Title))
		}
		if err := render.Table(w, table.Header, table.Rows); err != nil {
			return err
		}
	}
	return nil
}

func valueTable(w io.Writer, values []encode.Value) error {
	if len(values) == 0 {
		return nil
	}
	rows := make([][]string, len(values))
	for i, v := range values {
		rows[i] = []string{v.Name, fmt.Sprint(v.Value)}
	}
	return render.Table(w, []string{"name", "value"}, rows)
}

// writeFooter says how the answer came about.
func (s *Session) writeFooter(w io.Writer, job *Job, o *Outcome) {
	if o.verified {
		s.remark(w, "The proof that there is no solution was checked.")
	}
	if o.Engine != "" && (s.Flags.Stats || (!s.Flags.Quiet && !o.inBatch)) {
		s.remark(w, s.palette.Faint("engine: "+string(o.Engine)))
	}
	if s.wantsStats(o) {
		for _, stat := range stats(job, o) {
			s.remark(w, fmt.Sprintf("%-13s %v", stat.Name+":", stat.Value))
		}
	}
}

// remark writes a line that is not the answer itself.
func (s *Session) remark(w io.Writer, text string) {
	if s.dialect == Plain {
		fmt.Fprintln(w, text)
	} else {
		competition.Comment(w, "%s", text)
	}
}

func (s *Session) stopReason() string { return app.StopReason(s.ctx, s.ctx.Err()) }

func (s *Session) countSentence(o *Outcome) string {
	count := render.Count(o.Count, "solution")
	switch {
	case o.Partial:
		return fmt.Sprintf("%s: at least %s; %s before the end.", s.palette.Yellow("UNKNOWN"), count, s.stopReason())
	case o.Limited:
		return count + ", which is the limit; there may be more."
	}
	return count + "."
}

func (s *Session) backboneSentence(o *Outcome) string {
	switch {
	case o.Partial:
		return fmt.Sprintf("The same in every solution, and there may be more (%s):", s.stopReason())
	case len(o.fixed) == 0 && (s.dialect == Plain || len(o.Backbone) == 0):
		return "Nothing is the same in every solution."
	}
	return "The same in every solution:"
}

func (s *Session) costSentence(o *Outcome) string {
	noun := objectiveNoun(o.maximized)
	if o.Partial {
		return fmt.Sprintf("%s %d, the best found (%s); no solution is better than %d.", noun, *o.Cost, s.stopReason(), *o.Bound)
	}
	return fmt.Sprintf("%s %d, proved optimal.", noun, *o.Cost)
}

func objectiveNoun(maximized bool) string {
	if maximized {
		return "Value"
	}
	return "Cost"
}

func (s *Session) whySentence(o *Outcome) string {
	switch {
	case o.Status != solver.Unsat:
		return "There is a solution, so no constraints clash."
	case o.Partial:
		return fmt.Sprintf("These clash, though fewer may do (%s):", s.stopReason())
	case len(o.Why) == 0:
		return "No constraint is to blame: the problem has no solution even without them."
	case len(o.Why) == 1:
		return "This cannot hold:"
	}
	return fmt.Sprintf("These %d clash, and would not without any one of them:", len(o.Why))
}
