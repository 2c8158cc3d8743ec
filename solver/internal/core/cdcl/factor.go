package cdcl

import (
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
)

// Bounded variable addition (Manthey, Heule and Biere, 2012). If the formula
// has the clause l ∨ R for each of m literals l and each of n remainders R, a
// new variable x replaces those m·n clauses by m+n: x ∨ l, and ¬x ∨ R.

const (
	factorPercent   = 5
	maxFactorSize   = 5
	minFactorSaving = 6
)

// A factorer fills a table with a row for each remainder and a column for each literal.
type factorer struct {
	*Solver
	schedule heap // of literals, the most frequent first
	rows     []factorRow
	cells    []factorCell // row by row
	columns  []lit
	tally    []uint32 // by literal: the live rows that have it
	begun    []bool   // by literal: it is in a clause that this run added
	refs     []ref
}

type factorRow struct {
	base       ref // its clause in the first column
	start, end int // in cells
	// columns is how many of the chosen columns, from the first on, it has.
	columns int
}

type factorCell struct {
	column lit
	clause ref
}

func (s *Solver) factor() {
	if s.simplify.factorDelay.skip() {
		return
	}
	b, before := s.budget(factorPercent)+s.firstTimeBonus(&s.simplify.factoring, 25), s.Successes(Factor)
	s.simplify.factoring.count++
	s.listOccurrences()
	n := 2 * s.numVars()
	f := factorer{Solver: s, schedule: newHeap(n), tally: make([]uint32, n, n+n/4), begun: make([]bool, n, n+n/4)}
	for l := range lit(n) {
		if s.flags[l.variable()]&factored == 0 {
			f.reschedule(l)
		}
	}
	for !f.schedule.empty() && s.within(b) && s.numVars() < cnf.MaxVar {
		first := lit(f.schedule.pop())
		s.flags[first.variable()] |= factored
		f.fillTable(first)
		if f.chooseColumns(first) > f.requiredSaving(first) {
			f.replaceTable()
		}
	}
	s.leaveOccurrences()
	s.simplify.factorDelay.note(s.Successes(Factor) > before)
}

// requiredSaving keeps elimination from finding a step worth undoing. Small
// savings only get in the search's way, unless they finish what a large one began.
func (f *factorer) requiredSaving(first lit) int {
	if f.begun[first] {
		return f.simplify.allowance
	}
	return f.simplify.allowance + minFactorSaving
}

// reschedule breaks ties by number, so that like constraints are factored alike.
func (f *factorer) reschedule(l lit) {
	const minRows = 3
	if n := f.occurs.counts[l]; n >= minRows {
		if f.schedule.setScore(variable(l), float64(n)-float64(l)/(1<<32)); !f.schedule.contains(variable(l)) {
			f.schedule.push(variable(l))
		}
	}
}

// fillTable makes a row of each clause of first, with a cell for each clause that differs only in that literal.
func (f *factorer) fillTable(first lit) {
	const maxCells = 1 << 22
	f.rows, f.cells = f.rows[:0], f.cells[:0]
	f.refs = f.appendClauses(f.refs[:0], first)
	for _, base := range f.refs {
		f.ticks++
		if f.arena.size(base) > maxFactorSize || len(f.cells) > maxCells {
			continue
		}
		start := len(f.cells)
		f.clause = appendExcept(f.clause[:0], f.arena.lits(base), first)
		f.findCells(f.clause, first)
		if len(f.cells) > start {
			f.rows = append(f.rows, factorRow{base, start, len(f.cells), 1})
		}
	}
}

func (f *factorer) findCells(remainder []lit, first lit) {
	rarest := slices.MinFunc(remainder, func(a, b lit) int { return int(f.occurs.counts[a]) - int(f.occurs.counts[b]) })
	f.flush(rarest)
	f.ticks += 1 + int64(len(f.watches.of(rarest)))/watchesPerTick
	if len(remainder) == 1 {
		for _, w := range f.watches.binaries(rarest) {
			if w.blocker.variable() != first.variable() {
				f.cells = append(f.cells, factorCell{w.blocker, w.clause})
			}
		}
		return
	}
	sig := signature(remainder)
	f.mark(remainder)
	for _, w := range f.watches.longs(rarest) {
		if extra := w.blocker &^ sig; sig&^w.blocker != 0 || extra&(extra-1) != 0 {
			continue
		}
		f.ticks++
		if column := f.onlyUnmarked(w.clause, len(remainder)); column != noLit && column.variable() != first.variable() {
			f.cells = append(f.cells, factorCell{column, w.clause})
		}
	}
	f.unmark(remainder)
}

// onlyUnmarked returns the one literal that a clause has besides all the marked ones, or noLit.
func (f *factorer) onlyUnmarked(c ref, marked int) lit {
	lits, found := f.arena.lits(c), noLit
	if len(lits) != marked+1 {
		return noLit
	}
	for _, l := range lits {
		if f.marks[l] == 0 {
			if found != noLit {
				return noLit
			}
			found = l
		}
	}
	return found
}

// chooseColumns adds the fullest column for as long as that saves more clauses,
// keeps the rows that have them all, and returns the saving.
func (f *factorer) chooseColumns(first lit) (saved int) {
	f.columns = append(f.columns[:0], first)
	for {
		column, m, n := f.fullestColumn(first), len(f.columns)+1, 0
		for i := range f.rows {
			if row := &f.rows[i]; f.cell(*row, column) != noRef {
				row.columns++
				n++
			}
		}
		if n < 2 || m > 2 && m*n-m-n <= saved {
			return saved
		}
		saved, f.columns = m*n-m-n, append(f.columns, column)
		f.rows = slices.DeleteFunc(f.rows, func(row factorRow) bool { return row.columns < m })
	}
}

// fullestColumn breaks ties by nearness to the first column: encoders number
// related variables together, and a regular table helps the search most.
func (f *factorer) fullestColumn(first lit) lit {
	distance := func(l lit) lit { return max(l, first) - min(l, first) }
	best, bestRows := noLit, uint32(0)
	f.mark(f.columns)
	for _, row := range f.rows {
		f.ticks += 1 + int64(row.end-row.start)/watchesPerTick
		for _, cell := range f.cells[row.start:row.end] {
			if f.marks[cell.column] != 0 {
				continue
			}
			f.tally[cell.column]++
			if n := f.tally[cell.column]; n > bestRows || n == bestRows && distance(cell.column) < distance(best) {
				best, bestRows = cell.column, n
			}
		}
	}
	f.unmark(f.columns)
	for _, row := range f.rows {
		for _, cell := range f.cells[row.start:row.end] {
			f.tally[cell.column] = 0
		}
	}
	return best
}

func (f *factorer) cell(row factorRow, column lit) ref {
	if column == f.columns[0] {
		return row.base
	}
	for _, cell := range f.cells[row.start:row.end] {
		if cell.column == column {
			return cell.clause
		}
	}
	return noRef
}

// replaceTable adds clauses that are RAT on the new variable: the resolvent
// of a row's clause with a column's is their cell.
func (f *factorer) replaceTable() {
	f.succeeded(Factor)
	x := f.addVariable()
	f.refs = f.refs[:0]
	for _, column := range f.columns {
		f.refs = append(f.refs, f.deriveListed([]lit{x, column}))
	}
	for _, row := range f.rows {
		for i, column := range f.columns {
			f.hintID(-f.arena.id(f.refs[i]))
			f.hint(f.cell(row, column))
		}
		f.clause = appendExcept(append(f.clause[:0], x.not()), f.arena.lits(row.base), f.columns[0])
		f.deriveListed(f.clause)
	}
	for _, row := range f.rows {
		for _, column := range f.columns {
			f.discardListed(f.cell(row, column))
		}
	}
	for _, c := range f.occurs.fresh {
		for _, l := range f.arena.lits(c) {
			f.begun[l] = true
			f.reschedule(l)
		}
	}
	f.occurs.changed, f.occurs.fresh = f.occurs.changed[:0], f.occurs.fresh[:0]
}

func (f *factorer) addVariable() lit {
	name := cnf.Var(0)
	if f.cfg.Proof != nil {
		name = f.cfg.Proof.NewVar()
	}
	v := f.newVariable(f.names.newSlot(name))
	f.occurs.counts, f.tally = append(f.occurs.counts, 0, 0), append(f.tally, 0, 0)
	f.begun = append(f.begun, false, false)
	f.schedule.grow(0)
	f.schedule.grow(0)
	return v.lit()
}
