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
// it unsatisfiable. progress is told how many of the cubes are done.
func (c *Coordinator) Join(ctx context.Context, sink proof.Sink, progress func(done, total int)) error {
	j := joiner{formula: c.Job.Formula, sink: sink, progress: progress}
	j.fetch = func(name string) (data []byte, err error) {
		err = c.Job.retry(ctx, func() (err error) {
			data, err = c.Job.Get(ctx, name)
			return err
		})
		return data, err
	}
	if err := j.join(c.ledger.leaves()); err != nil {
		return fmt.Errorf("joining the proof: %w", err)
	}
	return nil
}

// joiner makes one proof of the workers' transcripts.
//
// Every lemma in them follows from the formula alone, so they can stand one
// after another if none deletes a clause of the formula. Each refuted cube
// leaves a clause that says it is false. Two such clauses of siblings resolve
// to that of their parent, up to the root's empty clause.
type joiner struct {
	formula  *cnf.Formula
	sink     proof.Sink
	fetch    func(name string) ([]byte, error)
	progress func(done, total int)

	leaves   []*entry
	negation map[*entry]proof.ID
	refuted  bool // a transcript has reached the empty clause by itself
}

// join takes the refuted cubes in depth-first order.
func (j *joiner) join(leaves []*entry) error {
	j.leaves, j.negation = leaves, map[*entry]proof.ID{}
	ends := map[string]map[int]*entry{} // by transcript and piece
	for _, leaf := range leaves {
		name, piece, ok := parsePieceName(leaf.proof)
		if !ok || ends[name][piece] != nil {
			return fmt.Errorf("cube %v has no proof of its own", leaf.cube)
		}
		if ends[name] == nil {
			ends[name] = map[int]*entry{}
		}
		ends[name][piece] = leaf
	}
	for _, name := range slices.Sorted(maps.Keys(ends)) {
		r := replay{joiner: j, lastID: proof.ID(j.formula.NumClauses()), lemmas: map[proof.ID]lemma{}}
		if err := r.run(name, ends[name]); err != nil || j.refuted {
			return err
		}
	}
	j.resolveSiblings()
	return j.sink.Err()
}

func (j *joiner) resolveSiblings() {
	var stack []lemma
	for _, leaf := range j.leaves {
		top := lemma{j.negation[leaf], negated(leaf.cube)}
		for len(stack) > 0 && areSiblings(stack[len(stack)-1].clause, top.clause) {
			sibling, parent := stack[len(stack)-1], top.clause[:len(top.clause)-1]
			id := j.sink.Add(parent, []proof.ID{sibling.id, top.id})
			j.sink.Delete(sibling.id, sibling.clause)
			j.sink.Delete(top.id, top.clause)
			stack, top = stack[:len(stack)-1], lemma{id, parent}
		}
		stack = append(stack, top)
	}
}

func negated(cube []cnf.Lit) []cnf.Lit {
	clause := make([]cnf.Lit, len(cube))
	for i, l := range cube {
		clause[i] = -l
	}
	return clause
}

// lemma is a clause with its ID in the joined proof.
type lemma struct {
	id     proof.ID
	clause []cnf.Lit
}

// replay passes on the steps of one transcript.
type replay struct {
	*joiner
	lastID proof.ID           // in the transcript
	lemmas map[proof.ID]lemma // the live ones, by their ID in the transcript
}

// run goes through the pieces up to the last that ends a cube, and then deletes their lemmas.
func (r *replay) run(name string, ends map[int]*entry) error {
	for piece := 0; len(ends) > 0; piece++ {
		r.progress(len(r.negation), len(r.leaves))
		data, err := r.fetch(pieceName(name, piece))
		if err == nil {
			err = r.steps(data)
		}
		if err != nil || r.refuted {
			return err
		}
		if leaf := ends[piece]; leaf != nil {
			if err := r.conclude(leaf); err != nil {
				return err
			}
			delete(ends, piece)
		}
	}
	// DRAT checkers keep units in any case, and warn if asked not to.
	maps.DeleteFunc(r.lemmas, func(_ proof.ID, l lemma) bool { return len(l.clause) == 1 })
	r.delete(slices.Sorted(maps.Keys(r.lemmas)))
	return nil
}

func (r *replay) steps(data []byte) error {
	var ids []proof.ID
	d := decoder{data: data}
	for d.more() && !r.refuted {
		if ids = readList(&d, ids[:0], math.MaxInt64); len(ids) > 0 {
			r.delete(ids)
			continue
		}
		clause := readList[cnf.Lit](&d, nil, cnf.MaxVar)
		if ids = readList(&d, ids, math.MaxInt64); d.err == nil {
			r.lastID++
			r.lemmas[r.lastID] = lemma{r.sink.Add(clause, r.renumber(ids)), clause}
			r.refuted = len(clause) == 0
		}
	}
	return errors.Join(d.err, r.sink.Err())
}

// conclude weakens the last lemma, which negates the assumptions that failed, to the whole cube.
func (r *replay) conclude(leaf *entry) error {
	last, live := r.lemmas[r.lastID]
	if !live || slices.ContainsFunc(last.clause, func(l cnf.Lit) bool { return !slices.Contains(leaf.cube, -l) }) {
		return fmt.Errorf("the proof of cube %v does not end in its negation", leaf.cube)
	}
	r.negation[leaf] = r.sink.Add(negated(leaf.cube), []proof.ID{last.id})
	return nil
}

func (r *replay) isInput(id proof.ID) bool { return 0 < id && id <= proof.ID(r.formula.NumClauses()) }

func (r *replay) renumber(hints []proof.ID) []proof.ID {
	for i, hint := range hints {
		sign := min(1, max(-1, hint))
		if l, live := r.lemmas[sign*hint]; live {
			hints[i] = sign * l.id
		}
	}
	return hints
}

// delete keeps the formula's clauses for the other cubes, if there are any.
func (r *replay) delete(ids []proof.ID) {
	for _, id := range ids {
		if l, live := r.lemmas[id]; live {
			r.sink.Delete(l.id, l.clause)
			delete(r.lemmas, id)
		} else if r.isInput(id) && len(r.leaves) == 1 {
			r.sink.Delete(id, r.formula.Clause(int(id-1)))
		}
	}
}
