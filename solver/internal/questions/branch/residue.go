package branch

import (
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
)

// noClause stands for no conflict, and for the reason of a guess.
const noClause = 0

// residue is the weighted clauses of one node, with a trial assignment that
// treats those with weight left as if they had to hold. It is rebuilt at each
// node, in the hot path, and its clauses gain and lose weight as it propagates.
// So it has plain lists and a propagation of its own.
type residue struct {
	lits    []cnf.Lit
	clauses []span // from 1
	occurs  [][]occurrence
	unitOf  []int32   // by literal: its one unit clause
	units   []cnf.Lit // the literals that have one
	touched []cnf.Lit // the literals that occur

	values []int8 // by literal: 1 true, -1 false, 0 free
	trail  []cnf.Lit
	reason []int32 // by variable
	work   int64
}

type span struct {
	start, end int32
	weight     int64
}

// occurrence spares a look at a binary clause by naming its other literal.
type occurrence struct {
	clause int32
	other  cnf.Lit
}

func newResidue(numVars int) residue {
	slots := unit.Slots(numVars)
	return residue{occurs: make([][]occurrence, slots), unitOf: make([]int32, slots), values: make([]int8, slots), reason: make([]int32, numVars+1)}
}

func (r *residue) reset() {
	r.undo(0)
	for _, l := range r.touched {
		slot := unit.Slot(l)
		r.occurs[slot], r.unitOf[slot] = r.occurs[slot][:0], noClause
	}
	r.lits, r.units, r.touched = r.lits[:0], r.units[:0], r.touched[:0]
	r.clauses = append(r.clauses[:0], span{})
}

// add takes a clause without repeated variables. Only soft ones may be units.
func (r *residue) add(clause []cnf.Lit, weight int64) {
	id := int32(len(r.clauses))
	if len(clause) == 1 {
		known := &r.unitOf[unit.Slot(clause[0])]
		if *known != noClause {
			r.clauses[*known].weight += weight
			return
		}
		*known, r.units = id, append(r.units, clause[0])
	}
	r.clauses = append(r.clauses, span{int32(len(r.lits)), int32(len(r.lits) + len(clause)), weight})
	r.lits = append(r.lits, clause...)
	r.work += int64(4 * len(clause))
	for i, l := range clause {
		list, entry := &r.occurs[unit.Slot(l)], occurrence{clause: id}
		if len(*list) == 0 {
			r.touched = append(r.touched, l)
		}
		if len(clause) == 2 {
			entry.other = clause[1-i]
		}
		*list = append(*list, entry)
	}
}

func (r *residue) clause(id int32) []cnf.Lit { return r.lits[r.clauses[id].start:r.clauses[id].end] }

// unitWeight returns the weight that l's unit clause has left.
func (r *residue) unitWeight(l cnf.Lit) int64 { return r.clauses[r.unitOf[unit.Slot(l)]].weight }

func (r *residue) value(l cnf.Lit) int8 { return r.values[unit.Slot(l)] }

func (r *residue) assign(l cnf.Lit, reason int32) {
	slot := unit.Slot(l)
	r.values[slot], r.values[slot^1], r.reason[slot>>1] = 1, -1, reason
	r.trail = append(r.trail, l)
}

func (r *residue) undo(length int) {
	for _, l := range r.trail[length:] {
		slot := unit.Slot(l)
		r.values[slot], r.values[slot^1] = 0, 0
	}
	r.trail = r.trail[:length]
}

// try assigns the free literal l and propagates through the clauses of at
// least the given weight. It returns the first that becomes false, if any.
func (r *residue) try(l cnf.Lit, reason int32, least int64) int32 {
	head := len(r.trail)
	for r.assign(l, reason); head < len(r.trail); head++ {
		list := r.occurs[unit.Slot(r.trail[head].Not())]
		r.work += int64(4 + len(list))
		for _, o := range list {
			if o.other != 0 && r.value(o.other) > 0 || r.clauses[o.clause].weight < least {
				continue
			}
			last, open := o.other, false
			if last == 0 {
				last, open = r.unitLiteral(o.clause)
			}
			switch {
			case open:
			case last == 0 || r.value(last) < 0:
				return o.clause
			default:
				r.assign(last, o.clause)
			}
		}
	}
	return noClause
}

// unitLiteral returns a clause's only free literal, or 0 if it is false. It
// reports open instead if the clause is true or has more free literals.
func (r *residue) unitLiteral(id int32) (last cnf.Lit, open bool) {
	for _, l := range r.clause(id) {
		r.work++
		switch value := r.value(l); {
		case value > 0, value == 0 && last != 0:
			return 0, true
		case value == 0:
			last = l
		}
	}
	return last, false
}
