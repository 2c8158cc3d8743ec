package encode

import (
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
)

// generalizedTotalizer is Joshi, Martins and Manquinho's: a tree in which each
// node has a literal for every sum that its leaves can reach. A sum past the
// bound is forbidden where it arises, and gets no literal.
func (b *Builder) generalizedTotalizer(unless []cnf.Lit, ladders []ladder, bound int64) {
	if bound < 0 {
		b.addUnless(unless)
		return
	}
	b.reachableSums(unless, ladders, bound, true)
}

// reachableSums returns the sums up to bound in rising order, each with a
// literal that it forces. The root needs none.
func (b *Builder) reachableSums(unless []cnf.Lit, ladders []ladder, bound int64, root bool) []cnf.Term {
	if len(ladders) == 1 {
		sums := []cnf.Term{{Lit: yes}}
		for _, step := range ladders[0] {
			if step.Weight > bound {
				b.addUnless(unless, -step.Lit)
				break
			}
			sums = append(sums, step)
		}
		return sums
	}
	left := b.reachableSums(unless, ladders[:len(ladders)/2], bound, false)
	right := b.reachableSums(unless, ladders[len(ladders)/2:], bound, false)
	if !b.fits(3 * int64(len(left)) * int64(len(right))) {
		return nil
	}
	reached := map[int64]cnf.Lit{0: yes}
	weights := []int64{0}
	for _, x := range left {
		for _, y := range right {
			switch sum := x.Weight + y.Weight; {
			case sum > bound:
				b.addUnless(unless, -x.Lit, -y.Lit)
			case !root:
				if reached[sum] == 0 {
					reached[sum], weights = b.Helper(), append(weights, sum)
				}
				b.add(-x.Lit, -y.Lit, reached[sum])
			}
		}
	}
	slices.Sort(weights)
	sums := make([]cnf.Term, len(weights))
	for i, w := range weights {
		sums[i] = cnf.Term{Lit: reached[w], Weight: w}
	}
	return sums
}
