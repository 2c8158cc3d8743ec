package occur

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/halt"
	"github.com/cdcl/cdcl/solver/internal/shared/unit"
	"github.com/cdcl/cdcl/solver/proof"
)

// None stands for no clause.
const None = -1

// counter tracks the literals of a clause whose falsity has not been
// propagated yet. When one is left, their exclusive-or is that literal, so
// propagation never reads the clause itself.
type counter struct {
	open int32
	xor  cnf.Lit
}

// A Propagator does unit propagation in time linear in the formula (Dowling and
// Gallier's algorithm for Horn formulas, on both polarities), and can undo it.
// It is the one to use, unless a search learns clauses: see [unit.Propagator].
type Propagator struct {
	F *cnf.Formula
	// Values is the current assignment, and Trail its literals in order.
	Values Values
	Trail  []cnf.Lit
	// Conflict is the index of a false clause, or None.
	Conflict int
	// Clean reports that no clause of F repeats a variable.
	Clean bool
	// Work counts the clauses visited, for budgets.
	Work int64

	ctx      context.Context
	occurs   unit.Lists[uint32]
	counters []counter
	reasons  []int32 // by variable: the clause that forced it, or None
	head     int     // Trail[:head] is reflected in the counters
	seen     Marks
	touched  int32 // only keeps the compiler from dropping the reads of propagateRoot
}

// New indexes f and propagates its unit clauses. It may halt.
func New(ctx context.Context, f *cnf.Formula) *Propagator {
	p := &Propagator{
		ctx:      ctx,
		F:        f,
		Values:   make(Values, Slots(f)),
		Conflict: None,
		Clean:    true,
		occurs:   unit.NewLists[uint32](Slots(f)),
		counters: make([]counter, f.NumClauses()),
		reasons:  make([]int32, f.NumVars()+1),
	}
	p.count()
	p.fill()
	p.propagateRoot()
	return p
}

// Context returns the one that p was made with.
func (p *Propagator) Context() context.Context { return p.ctx }

// Clauses yields those of F, and halts if the context ends meanwhile.
func (p *Propagator) Clauses() iter.Seq2[int, []cnf.Lit] { return halt.Clauses(p.ctx, p.F) }

func (p *Propagator) count() {
	var cleaner Cleaner
	for i, given := range p.Clauses() {
		clause, live := cleaner.Clean(given, nil)
		p.Clean = p.Clean && len(clause) == len(given)
		c := counter{open: int32(len(clause))}
		for _, l := range clause {
			p.occurs.Count(unit.Slot(l))
			c.xor ^= l
		}
		p.counters[i] = c
		if live && c.open <= 1 {
			p.settle(i, c)
		}
	}
}

func (p *Propagator) fill() {
	p.occurs.Allocate()
	var cleaner Cleaner
	for i, clause := range p.Clauses() {
		if int(p.counters[i].open) != len(clause) {
			clause, _ = cleaner.Clean(clause, nil)
		}
		for _, l := range clause {
			p.occurs.Put(unit.Slot(l), uint32(i))
		}
	}
	p.occurs.Finish(p.ctx)
}

// propagateRoot is made for the long trails of a large formula. It first
// reads what the next literals will need, in loops without branches, so that the
// processor waits for those cache misses together and not one by one.
func (p *Propagator) propagateRoot() {
	const batch = 128
	var (
		lists   [][]uint32
		clauses []uint32
	)
	for p.head < len(p.Trail) && p.Conflict == None {
		next := p.Trail[p.head:min(p.head+batch, len(p.Trail))]
		lists = lists[:0]
		for _, l := range next {
			lists = append(lists, p.Occurrences(-l))
		}
		clauses = clauses[:0]
		for _, list := range lists {
			clauses = append(clauses, list...)
		}
		for _, i := range clauses {
			p.touched += p.counters[i].open
		}
		p.propagateTo(p.head + len(next))
	}
}

// Occurrences returns the indices of the clauses that hold l, tautologies apart.
func (p *Propagator) Occurrences(l cnf.Lit) []uint32 { return p.occurs.Of(unit.Slot(l)) }

// Assume makes l true, which must not be false, and propagates. It reports
// whether that went without a conflict; if not, the next call must be Undo or Hints.
func (p *Propagator) Assume(l cnf.Lit) bool {
	if p.Values[unit.Slot(l)] == 0 {
		p.assign(l, None)
		p.propagateTo(math.MaxInt)
	}
	return p.Conflict == None
}

// Try is Assume for any l, except that it changes nothing when it fails.
func (p *Propagator) Try(l cnf.Lit) bool {
	mark := len(p.Trail)
	if p.Values.Of(l) >= 0 && p.Assume(l) {
		return true
	}
	p.Undo(mark)
	return false
}

func (p *Propagator) assign(l cnf.Lit, reason int) {
	i := unit.Slot(l)
	p.Values[i], p.Values[i^1] = 1, -1
	p.reasons[i>>1] = int32(reason)
	p.Trail = append(p.Trail, l)
}

// settle acts on a clause that has at most one literal left.
func (p *Propagator) settle(clause int, c counter) {
	switch {
	case p.Conflict != None:
	case c.open == 0 || p.Values[unit.Slot(c.xor)] < 0:
		p.Conflict = clause
	case p.Values[unit.Slot(c.xor)] == 0:
		p.assign(c.xor, clause)
	}
}

// propagateTo goes on until a conflict, the end of the trail, or that place in it.
func (p *Propagator) propagateTo(end int) {
	for ; p.head < min(end, len(p.Trail)) && p.Conflict == None; p.head++ {
		halt.Every(p.ctx, p.head)
		falsified := -p.Trail[p.head]
		clauses := p.Occurrences(falsified)
		p.Work += int64(len(clauses)) + 1
		for _, i := range clauses {
			c := &p.counters[i]
			c.open--
			c.xor ^= falsified
			if c.open <= 1 {
				p.settle(int(i), *c)
			}
		}
	}
}

// Undo shortens the trail to a length that it had before an assumption.
func (p *Propagator) Undo(length int) {
	for _, l := range p.Trail[length:p.head] {
		for _, i := range p.Occurrences(-l) {
			c := &p.counters[i]
			c.open++
			c.xor ^= -l
		}
	}
	for _, l := range p.Trail[length:] {
		i := unit.Slot(l)
		p.Values[i], p.Values[i^1] = 0, 0
	}
	p.Trail, p.head, p.Conflict = p.Trail[:length], length, None
}

// Reason returns the index of the clause that forced l's variable, or None.
func (p *Propagator) Reason(l cnf.Lit) int { return int(p.reasons[l.Var()]) }

// Model completes the assignment: an open variable v gets the value rest(v).
func (p *Propagator) Model(rest func(cnf.Var) bool) cnf.Model {
	model := cnf.NewModel(p.F.NumVars())
	for v := 1; v < len(model); v++ {
		value := p.Values[2*v]
		model[v] = value > 0 || value == 0 && rest(cnf.Var(v))
	}
	return model
}

// Complete assumes, for each clause that is not satisfied, the first literal
// that causes no conflict. The result need not be a model.
func (p *Propagator) Complete() cnf.Model {
	p.Work += int64(p.F.NumLits())
	for _, clause := range p.Clauses() {
		if !slices.ContainsFunc(clause, func(l cnf.Lit) bool { return p.Values.Of(l) > 0 }) && !slices.ContainsFunc(clause, p.Try) {
			break
		}
	}
	return p.Model(func(cnf.Var) bool { return false })
}

// Hints returns the clauses that lead from the assumptions to the given clause,
// which is false or a reason, in the order of propagation and ending with it.
func (p *Propagator) Hints(last int) []proof.ID {
	if p.seen.stamps == nil {
		p.seen = NewMarks(p.F.NumVars() + 1)
	}
	p.seen.Clear()
	var hints []proof.ID
	use := func(clause int) {
		hints = append(hints, proof.ID(clause+1))
		for _, l := range p.F.Clause(clause) {
			if p.Values.Of(l) < 0 {
				p.seen.Add(int(l.Var()))
			}
		}
	}
	use(last)
	for i, l := range slices.Backward(p.Trail) {
		if halt.Every(p.ctx, i); p.seen.Has(int(l.Var())) && p.Reason(l) != None {
			use(p.Reason(l))
		}
	}
	slices.Reverse(hints)
	return hints
}

// Prove adds to the proof a lemma that follows from the current conflict: it
// must hold the negation of each assumption that the conflict rests on, unless
// that is among the earlier unit lemmas given as facts.
func (p *Propagator) Prove(sink proof.Sink, lemma []cnf.Lit, facts ...proof.ID) proof.ID {
	hints := p.Hints(p.Conflict)
	for i, id := range hints {
		halt.Every(p.ctx, i)
		hints[i] = p.CleanID(sink, int(id-1))
	}
	return sink.Add(lemma, append(facts, hints...))
}

// CleanID returns the ID of a clause for use as a hint. Some checkers do not
// see that a clause with a repeated literal is unit, so it gets a copy without.
func (p *Propagator) CleanID(sink proof.Sink, clause int) proof.ID {
	id := proof.ID(clause + 1)
	if p.Clean {
		return id
	}
	given := p.F.Clause(clause)
	if lits, _ := new(Cleaner).Clean(given, nil); len(lits) < len(given) {
		return sink.Add(lits, []proof.ID{id})
	}
	return id
}
