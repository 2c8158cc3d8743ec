package proving

import (
	"cmp"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
	"github.com/cdcl/cdcl/solver/proof"
)

// addSink makes sink receive the proof, besides any that does already.
func addSink(opts *solver.Options, sink proof.Sink) {
	if opts.Proof != nil {
		sink = tee{opts.Proof, sink}
	}
	opts.Proof = sink
}

// tee passes each step to two sinks. All of ours count IDs and variables up by
// one from the formula's, so the two agree on them.
type tee struct{ a, b proof.Sink }

func (t tee) Add(clause []cnf.Lit, hints []proof.ID) proof.ID {
	t.a.Add(clause, hints)
	return t.b.Add(clause, hints)
}

func (t tee) Delete(id proof.ID, clause []cnf.Lit) {
	t.a.Delete(id, clause)
	t.b.Delete(id, clause)
}

func (t tee) NewVar() cnf.Var {
	t.a.NewVar()
	return t.b.NewVar()
}

func (t tee) NeedsHints() bool { return t.a.NeedsHints() || t.b.NeedsHints() }

func (t tee) Err() error { return cmp.Or(t.a.Err(), t.b.Err()) }
