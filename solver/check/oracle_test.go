package check_test

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// oracle applies the definitions of RUP and RAT as plainly as possible. It holds
// the clause with ID i at index i-1, and nil once that is deleted.
type oracle [][]cnf.Lit

func oracleOf(f *cnf.Formula) oracle {
	var o oracle
	for _, clause := range f.Clauses() {
		o = append(o, append([]cnf.Lit{}, clause...))
	}
	return o
}

// propagate starts from the given false literals, and returns all that end up false.
func (o oracle) propagate(falsified []cnf.Lit) (_ []cnf.Lit, hints []proof.ID, conflict bool) {
	falsified = slices.Clone(falsified)
	isFalse := func(l cnf.Lit) bool { return slices.Contains(falsified, l) }
	if slices.ContainsFunc(falsified, func(l cnf.Lit) bool { return isFalse(-l) }) {
		return falsified, nil, true
	}
	for i := 0; i < len(o); i++ {
		open := slices.Compact(slices.DeleteFunc(slices.Clone(o[i]), isFalse))
		if o[i] == nil || len(open) > 1 || len(open) == 1 && isFalse(-open[0]) {
			continue
		}
		if hints = append(hints, proof.ID(i+1)); len(open) == 0 {
			return falsified, hints, true
		}
		falsified, i = append(falsified, -open[0]), -1
	}
	return falsified, hints, false
}

// justify returns the hints for a lemma that is RUP, or RAT on its first literal.
func (o oracle) justify(lemma []cnf.Lit) ([]proof.ID, bool) {
	falsified, hints, conflict := o.propagate(lemma)
	if conflict || len(lemma) == 0 {
		return hints, conflict
	}
	for i, clause := range o {
		rest := slices.DeleteFunc(slices.Clone(clause), func(l cnf.Lit) bool { return l == -lemma[0] })
		if len(rest) == len(clause) {
			continue
		}
		_, more, conflict := o.propagate(slices.Concat(falsified, rest))
		if !conflict {
			return nil, false
		}
		hints = append(append(hints, -proof.ID(i+1)), more...)
	}
	return hints, true
}

// admits is justify with any literal as the pivot.
func (o oracle) admits(lemma []cnf.Lit) bool {
	_, ok := o.justify(lemma)
	for i := 1; i < len(lemma) && !ok; i++ {
		_, ok = o.justify(slices.Concat(lemma[i:], lemma[:i]))
	}
	return ok
}

type step struct {
	deletes proof.ID
	clause  []cnf.Lit
	hints   []proof.ID
}

const numVars = 7

func randomClause(random *rand.Rand, vars, length int) []cnf.Lit {
	clause := make([]cnf.Lit, length)
	for i := range clause {
		clause[i] = cnf.Var(1 + random.IntN(vars)).Lit(random.IntN(2) == 0)
	}
	return clause
}

func randomFormula(random *rand.Rand) *cnf.Formula {
	f := &cnf.Formula{}
	for range 30 + random.IntN(20) {
		f.Add(randomClause(random, numVars, 3)...)
	}
	return f
}

func satisfiable(f *cnf.Formula) bool {
	m := cnf.NewModel(f.NumVars())
	for bits := range 1 << f.NumVars() {
		for v := range f.NumVars() {
			m[v+1] = bits>>v&1 == 1
		}
		if f.FirstFalse(m) < 0 {
			return true
		}
	}
	return false
}

// randomProof guesses steps, with new variables too, and keeps the right ones.
// It returns nil if they do not reach the empty clause.
func randomProof(random *rand.Rand, f *cnf.Formula, deletions bool) []step {
	o := oracleOf(f)
	var steps []step
	for range 150 {
		units, hints, conflict := o.propagate(nil)
		if conflict {
			return append(steps, step{hints: hints})
		}
		if i := random.IntN(len(o)); deletions && o[i] != nil && random.IntN(6) == 0 {
			// DRAT checkers keep the clauses that imply units, so those are spared.
			if !slices.ContainsFunc(o[i], func(l cnf.Lit) bool { return slices.Contains(units, -l) }) {
				steps, o[i] = append(steps, step{deletes: proof.ID(i + 1), clause: o[i]}), nil
			}
			continue
		}
		lemma := randomClause(random, numVars+2, 1+random.IntN(3))
		if hints, ok := o.justify(lemma); ok {
			steps, o = append(steps, step{clause: lemma, hints: hints}), append(o, lemma)
		}
	}
	return nil
}

func replay(sink proof.Sink, steps []step) {
	for _, s := range steps {
		if s.deletes != 0 {
			sink.Delete(s.deletes, s.clause)
		} else {
			sink.Add(s.clause, s.hints)
		}
	}
}

var formats = []string{"drat", "drat-text", "lrat", "lrat-binary"}

func write(f *cnf.Formula, format string, steps []step) []byte {
	if format == "lrat-binary" {
		return writeBinaryLRAT(f, steps)
	}
	var out bytes.Buffer
	w := proof.NewWriter(&out, proof.Format(format), f)
	replay(w, steps)
	if err := w.Flush(); err != nil {
		panic(err)
	}
	return out.Bytes()
}

func writeBinaryLRAT(f *cnf.Formula, steps []step) []byte {
	var out []byte
	id := proof.ID(f.NumClauses())
	for _, s := range steps {
		if s.deletes != 0 {
			out = append(appendVarints(append(out, 'd'), s.deletes), 0)
			continue
		}
		id++
		out = append(appendVarints(appendVarints(append(out, 'a'), id), s.clause...), 0)
		out = append(appendVarints(out, s.hints...), 0)
	}
	return out
}

func appendVarints[T cnf.Lit | proof.ID](out []byte, numbers ...T) []byte {
	for _, n := range numbers {
		out = binary.AppendUvarint(out, uint64(max(2*n, 1-2*n)))
	}
	return out
}
