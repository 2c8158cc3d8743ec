package conquer

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// Join passes the refutation of the whole formula to sink, after Run has found
// it unsatisfiable. progress is told how many of the parts are done.
func (c *Coordinator) Join(ctx context.Context, sink proof.Sink, progress func(done, total int)) error {
	j := joiner{formula: c.Job.Formula, sink: sink}
	leaves := c.ledger.leaves()
	for i, leaf := range leaves {
		progress(i, len(leaves))
		var data []byte
		err := c.Job.retry(ctx, func() (err error) {
			data, err = c.Job.Get(ctx, leaf.proof)
			return err
		})
		if err == nil {
			err = j.add(leaf.cube, data)
		}
		if err != nil {
			return fmt.Errorf("the proof of cube %v: %w", leaf.cube, err)
		}
	}
	return nil
}

// joiner makes one proof of the parts, which it must get depth first.
//
// A part refutes the formula plus its cube's units by unit propagation alone.
// With the negated cube added to each lemma, the lemmas follow from the formula
// itself, and the last says that the cube is false. Two such clauses of
// siblings resolve to that of their parent, up to the root's empty clause.
type joiner struct {
	formula *cnf.Formula
	sink    proof.Sink
	refuted []refutedCube // those whose siblings are still to come
}

type refutedCube struct {
	cube []cnf.Lit
	id   proof.ID
}

func (j *joiner) add(cube []cnf.Lit, part []byte) error {
	r := replay{joiner: j, cube: cube, lastID: proof.ID(j.formula.NumClauses() + len(cube)), lemmas: map[proof.ID]lemma{}}
	id, err := r.run(part)
	if err != nil {
		return err
	}
	for len(j.refuted) > 0 && areSiblings(j.refuted[len(j.refuted)-1].cube, cube) {
		sibling, parent := j.refuted[len(j.refuted)-1], cube[:len(cube)-1]
		parentID := j.sink.Add(negated(parent), []proof.ID{sibling.id, id})
		j.sink.Delete(sibling.id, negated(sibling.cube))
		j.sink.Delete(id, negated(cube))
		j.refuted, cube, id = j.refuted[:len(j.refuted)-1], parent, parentID
	}
	j.refuted = append(j.refuted, refutedCube{cube, id})
	return j.sink.Err()
}

func negated(cube []cnf.Lit) []cnf.Lit {
	clause := make([]cnf.Lit, len(cube))
	for i, l := range cube {
		clause[i] = -l
	}
	return clause
}

// lemma is a clause as it is in the joined proof.
type lemma struct {
	id     proof.ID
	clause []cnf.Lit
}

// replay passes on the steps of one part.
type replay struct {
	*joiner
	cube   []cnf.Lit
	lastID proof.ID           // in the part
	lemmas map[proof.ID]lemma // the live ones, by their ID in the part
}

// run returns the ID of the clause that negates the cube, and deletes the other lemmas.
func (r *replay) run(part []byte) (proof.ID, error) {
	var ids []proof.ID
	var clause []cnf.Lit
	d := decoder{data: part}
	for d.more() {
		if ids = readList(&d, ids[:0], math.MaxInt64); len(ids) > 0 {
			r.delete(ids)
			continue
		}
		clause = readList(&d, clause[:0], cnf.MaxVar)
		if ids = readList(&d, ids, math.MaxInt64); d.err != nil {
			break
		}
		r.lastID++
		weak, useful := r.weaken(clause)
		if !useful {
			continue
		}
		id := r.sink.Add(weak, r.renumber(ids))
		if len(clause) == 0 {
			r.delete(slices.Sorted(maps.Keys(r.lemmas)))
			return id, nil
		}
		r.lemmas[r.lastID] = lemma{id, weak}
	}
	return 0, errors.Join(d.err, errors.New("it does not end in the empty clause"))
}

// weaken adds the negated cube. A clause that the cube satisfies is of no use.
func (r *replay) weaken(clause []cnf.Lit) (weak []cnf.Lit, useful bool) {
	weak = append(make([]cnf.Lit, 0, len(clause)+len(r.cube)), clause...)
	for _, l := range r.cube {
		if slices.Contains(clause, l) {
			return nil, false
		}
		if !slices.Contains(clause, -l) {
			weak = append(weak, -l)
		}
	}
	return weak, true
}

func (r *replay) isInput(id proof.ID) bool { return 0 < id && id <= proof.ID(r.formula.NumClauses()) }

// renumber drops the hints that the cube satisfies, its own units among them:
// a weakened lemma's check starts with the cube true.
func (r *replay) renumber(hints []proof.ID) []proof.ID {
	kept := hints[:0]
	for _, hint := range hints {
		sign := min(1, max(-1, hint))
		if id := sign * hint; r.isInput(id) {
			if !slices.ContainsFunc(r.formula.Clause(int(id-1)), func(l cnf.Lit) bool { return slices.Contains(r.cube, l) }) {
				kept = append(kept, hint)
			}
		} else if l, live := r.lemmas[id]; live {
			kept = append(kept, sign*l.id)
		}
	}
	return kept
}

// delete keeps the formula's clauses for the other cubes, if there are any.
func (r *replay) delete(ids []proof.ID) {
	for _, id := range ids {
		if l, live := r.lemmas[id]; live {
			r.sink.Delete(l.id, l.clause)
			delete(r.lemmas, id)
		} else if r.isInput(id) && len(r.cube) == 0 {
			r.sink.Delete(id, r.formula.Clause(int(id-1)))
		}
	}
}
