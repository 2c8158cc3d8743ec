package check

import (
	"maps"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// clauseTable holds the live clauses of an LRAT proof by ID. Its memory follows
// their number, however long the proof is and whatever IDs it uses.
type clauseTable struct {
	inputs [][]lit // nil once deleted; an empty clause is empty but not nil
	lemmas map[proof.ID][]lit
	count  []int // by lit: how many live clauses hold it
	// occurs lists those clauses, and some that are gone. Few proofs need it,
	// so it is nil until one does.
	occurs [][]proof.ID
}

func newClauseTable(f *cnf.Formula, names *numbering) *clauseTable {
	t := &clauseTable{inputs: make([][]lit, f.NumClauses()), lemmas: map[proof.ID][]lit{}}
	all := make([]lit, 0, f.NumLits())
	for i, clause := range f.Clauses() {
		start := len(all)
		all = append(all, names.convert(clause)...)
		t.inputs[i] = all[start:]
	}
	t.count = make([]int, names.size())
	for _, l := range all {
		t.count[l]++
	}
	return t
}

func (t *clauseTable) grow(numLits int) {
	t.count = extend(t.count, numLits)
	if t.occurs != nil {
		t.occurs = extend(t.occurs, numLits)
	}
}

func (t *clauseTable) isInput(id proof.ID) bool { return uint64(id-1) < uint64(len(t.inputs)) }

// get returns nil if no live clause has that ID.
func (t *clauseTable) get(id proof.ID) []lit {
	if t.isInput(id) {
		return t.inputs[id-1]
	}
	return t.lemmas[id]
}

func (t *clauseTable) insert(id proof.ID, lemma []lit) {
	t.lemmas[id] = append([]lit{}, lemma...)
	for _, l := range lemma {
		t.count[l]++
	}
	if t.occurs != nil {
		t.index(id)
	}
}

// remove ignores an unknown ID: a deletion can never make a wrong proof pass.
func (t *clauseTable) remove(id proof.ID) {
	for _, l := range t.get(id) {
		t.count[l]--
	}
	if t.isInput(id) {
		t.inputs[id-1] = nil
	} else {
		delete(t.lemmas, id)
	}
}

// holding returns the live clauses that hold l.
func (t *clauseTable) holding(l lit) []proof.ID {
	if t.occurs == nil {
		t.occurs = make([][]proof.ID, len(t.count))
		for i := range t.inputs {
			t.index(proof.ID(i + 1))
		}
		for _, id := range slices.Sorted(maps.Keys(t.lemmas)) {
			t.index(id)
		}
	}
	t.prune(l)
	return t.occurs[l]
}

func (t *clauseTable) index(id proof.ID) {
	for _, l := range t.get(id) {
		t.occurs[l] = append(t.occurs[l], id)
		if len(t.occurs[l]) > 2*t.count[l]+8 {
			t.prune(l)
		}
	}
}

// prune looks at the literals because the ID of a deleted clause may be used again.
func (t *clauseTable) prune(l lit) {
	t.occurs[l] = slices.DeleteFunc(t.occurs[l], func(id proof.ID) bool { return !slices.Contains(t.get(id), l) })
}
