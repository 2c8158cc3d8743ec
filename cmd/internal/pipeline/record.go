package pipeline

import (
	"io"
	"slices"
	"strconv"

	"github.com/cdcl/cdcl/cmd/internal/app"
	"github.com/cdcl/cdcl/cmd/internal/render"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
)

// write writes an outcome in the chosen format.
func (s *Session) write(w io.Writer, job *Job, o *Outcome) error {
	if s.Flags.Format == Text {
		return s.writeText(w, job, o)
	}
	// A listing is one object for each solution, and ends in another only to say more.
	if s.listed(o) && !o.Partial && !s.Flags.Stats {
		return nil
	}
	r := s.record(job, o)
	if job.Record != nil {
		job.Record(&r, o)
	}
	return s.writeRecord(w, r)
}

// WriteRecord writes a command's own answer as JSON or YAML, whichever --format asks for.
func (s *Session) WriteRecord(r render.Record) error { return s.writeRecord(s.out, r) }

func (s *Session) writeRecord(w io.Writer, r render.Record) error {
	if s.Flags.Format == YAML {
		return render.YAML(w, r)
	}
	return render.JSON(w, r)
}

// listed reports whether o sums up solutions that have already been written.
func (s *Session) listed(o *Outcome) bool { return o.Count != nil && o.Answer != nil }

func (s *Session) record(job *Job, o *Outcome) render.Record {
	r := make(render.Record, 0, 6)
	r.Set("status", o.Status.String())
	if o.Engine != "" {
		r.Set("engine", string(o.Engine))
	}
	if o.Answer != nil && !s.listed(o) {
		s.recordSolution(&r, job, o)
	}
	s.recordQuestion(&r, o)
	if o.Reason != "" {
		r.Set("reason", o.Reason)
	}
	if o.verified {
		r.Set("verified", true)
	}
	if s.wantsStats(o) {
		r.Set("stats", stats(job, o))
	}
	return r
}

func (s *Session) recordSolution(r *render.Record, job *Job, o *Outcome) {
	switch {
	case s.dialect != Plain:
		r.Set("model", job.shown(o.Model).Lits())
	case o.Answer.Values != nil || o.Answer.Grid == nil:
		r.Set("model", render.Record(o.Answer.Values))
	}
	if o.Answer.Grid != nil {
		r.Set("solution", o.Answer.Grid)
	}
	if o.Unique != nil {
		r.Set("unique", *o.Unique)
	}
	if o.Cost != nil {
		r.Set("cost", *o.Cost)
		r.Set("bound", *o.Bound)
	}
}

func (s *Session) recordQuestion(r *render.Record, o *Outcome) {
	// A count that was given up has its own key, so no script takes it for the count.
	if o.Count != nil && o.Partial {
		r.Set("status", solver.Unknown.String())
		r.Set("count_at_least", o.Count.String())
	} else if o.Count != nil {
		r.Set("count", o.Count.String())
	}
	if o.Why != nil {
		r.Set("why", numbersOrNames(o.Why))
	}
	if o.Backbone != nil && s.dialect == Plain {
		r.Set("backbone", render.Record(o.fixed))
	} else if o.Backbone != nil {
		r.Set("backbone", o.Backbone)
	}
	if o.Partial || o.Limited {
		r.Set("complete", false)
	}
}

// numbersOrNames returns constraints that are all called by a number as numbers.
func numbersOrNames(names []string) any {
	numbers := make([]int, len(names))
	for i, name := range names {
		n, err := strconv.Atoi(name)
		if err != nil || strconv.Itoa(n) != name {
			return names
		}
		numbers[i] = n
	}
	slices.Sort(numbers)
	return numbers
}

// shown cuts a model down to the user's numbered variables.
func (job *Job) shown(m cnf.Model) cnf.Model { return m[:min(job.NumVars+1, len(m))] }

// wantsStats reports whether to show statistics, as Ctrl-C also asks.
func (s *Session) wantsStats(o *Outcome) bool {
	return o.Number == 0 && (s.Flags.Stats || (o.gaveUp() && !o.inBatch && app.Interrupted(s.ctx)))
}

func stats(job *Job, o *Outcome) render.Record {
	f := new(cnf.Formula)
	if job.Problem != nil {
		f = job.Problem.CNF
	}
	return render.Record{
		{Name: "variables", Value: f.NumVars()},
		{Name: "clauses", Value: f.NumClauses()},
		{Name: "conflicts", Value: o.Stats.Conflicts},
		{Name: "decisions", Value: o.Stats.Decisions},
		{Name: "propagations", Value: o.Stats.Propagations},
		{Name: "restarts", Value: o.Stats.Restarts},
		{Name: "learnt", Value: o.Stats.Learnt},
		{Name: "fixed", Value: o.Stats.Fixed},
		{Name: "eliminated", Value: o.Stats.Eliminated},
		{Name: "seconds", Value: float64(o.elapsed.Microseconds()) / 1e6},
	}
}
