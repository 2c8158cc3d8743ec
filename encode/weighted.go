package encode

import (
	"cmp"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
)

// By default a decision diagram may have diagramBudget edges, and
// diagramBudgetPerStep more for each step of its ladders. A sum that needs more
// gets adders, which are far smaller and propagate far less.
const (
	diagramBudget        = 60_000
	diagramBudgetPerStep = 100
)

// ladder is a number from 0 up: the weight of its last step whose literal holds.
// The weights rise, and each literal implies the one before. A weighted literal
// is a ladder of one step, and an integer in order form a ladder of many.
type ladder []cnf.Term

func (l ladder) top() int64 { return l[len(l)-1].Weight }

// ladders returns numbers that add up to how far a simplified sum is above its base.
func (b *Builder) ladders(sum Int) []ladder {
	ladders := make([]ladder, 0, len(sum.terms))
	for _, t := range sum.terms {
		if t.variable != nil && t.variable.form != Binary {
			ladders = append(ladders, t.ladder())
			continue
		}
		for _, bit := range t.bits() {
			ladders = append(ladders, ladder{bit})
		}
	}
	return ladders
}

func (t term) ladder() ladder {
	v, above := t.variable, t.variable.order()
	steps := make(ladder, len(above))
	for i, l := range above {
		if t.factor > 0 {
			steps[i] = cnf.Term{Lit: l, Weight: t.factor * (v.at(int64(i)+1) - v.low)}
		} else {
			steps[len(above)-1-i] = cnf.Term{Lit: -l, Weight: t.factor * (v.at(int64(i)) - v.high)}
		}
	}
	return steps
}

// bits returns literals whose positive weights add up to how far t is above its base.
func (t term) bits() []cnf.Term {
	lits := []cnf.Lit{t.lit}
	if t.variable != nil {
		lits = t.variable.binary()
	}
	weighted := make([]cnf.Term, 0, len(lits))
	for place, l := range lits {
		if l != no {
			weighted = append(weighted, cnf.Term{Lit: signed(l, t.factor > 0), Weight: int64(absolute(t.factor)) << place})
		}
	}
	return weighted
}

// base returns what the weights of the sum's bits or ladders are added to. A
// subtracted binary variable puts it below the sum's lower bound, because its
// bits can spell more than its highest value.
func base(sum Int, allBinary bool) int64 {
	total := sum.offset
	for _, t := range sum.terms {
		low, high := t.bounds()
		if t.factor < 0 && t.variable != nil && (allBinary || t.hasForm(Binary)) {
			low = high
			for _, bit := range t.bits() {
				low -= bit.Weight
			}
		}
		total += low
	}
	return total
}

// atMostZero restates "sum ≤ 0" as a bound on ladders, the tallest first.
func (b *Builder) atMostZero(sum Int) ([]ladder, int64) {
	ladders := b.ladders(sum)
	slices.SortStableFunc(ladders, func(x, y ladder) int { return cmp.Compare(y.top(), x.top()) })
	return ladders, -base(sum, false)
}

// sides returns the sums that must be at most 0 for sum ≤ 0, or for sum = 0.
func sides(sum Int, equal bool) []Int {
	if equal {
		return []Int{sum, sum.Times(-1)}
	}
	return []Int{sum}
}

// diagrams returns a diagram for each side, or nil if adders are to be used.
func (b *Builder) diagrams(sum Int, equal bool) []*diagram {
	encoding := b.encodings[weightedFamily]
	if encoding == Adder {
		return nil
	}
	var diagrams []*diagram
	for _, side := range sides(sum, equal) {
		ladders, bound := b.atMostZero(side)
		budget := diagramBudget
		for _, l := range ladders {
			budget += min(diagramBudgetPerStep*len(l), max(0, maxDiagramEdges-budget))
		}
		if encoding == BDD {
			budget = maxDiagramEdges
		}
		d := newDiagram(ladders, bound, budget)
		if d == nil && encoding == BDD {
			b.fail(errDiagramTooLarge)
		}
		if d == nil {
			return nil
		}
		diagrams = append(diagrams, d)
	}
	return diagrams
}

// postSum requires sum ≤ 0, or sum = 0.
func (b *Builder) postSum(unless []cnf.Lit, sum Int, equal bool) {
	if sum.overflows() {
		b.fail(errOverflow)
		return
	}
	if b.encodings[weightedFamily] == GeneralizedTotalizer {
		for _, side := range sides(sum, equal) {
			ladders, bound := b.atMostZero(side)
			b.generalizedTotalizer(unless, ladders, bound)
		}
		return
	}
	if diagrams := b.diagrams(sum, equal); diagrams != nil {
		for _, d := range diagrams {
			d.post(b, unless)
		}
		return
	}
	total, bound := b.addUp(sum)
	if !equal {
		b.bitsAtMost(unless, total, bound)
		return
	}
	for _, differs := range differences(total, bound) {
		b.addUnless(unless, -differs)
	}
}

// defineSum returns a literal that holds exactly when sum ≤ 0, or sum = 0.
func (b *Builder) defineSum(sum Int, equal bool) cnf.Lit {
	if b.encodings[weightedFamily] == GeneralizedTotalizer {
		return All(LessOrEqual(sum, Int{}), LessOrEqual(Int{}, sum)).define(b)
	}
	if diagrams := b.diagrams(sum, equal); diagrams != nil {
		holds := yes
		for _, d := range diagrams {
			holds = b.and(holds, d.define(b))
		}
		return holds
	}
	total, bound := b.addUp(sum)
	if equal {
		return -b.or(differences(total, bound)...)
	}
	return -b.bitsAbove(total, bound)
}
