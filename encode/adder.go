package encode

import (
	"math/bits"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
)

// addUp returns a binary number, least significant bit first, and the constant
// that it equals when sum is 0. It is Warners's network of adders, as Eén and
// Sörensson lay it out: each column is reduced to one bit, oldest bits first.
func (b *Builder) addUp(sum Int) (total []cnf.Lit, zero int64) {
	var columns [64][]cnf.Lit
	for _, t := range sum.terms {
		for _, bit := range t.bits() {
			for weight := uint64(bit.Weight); weight != 0; weight &= weight - 1 {
				place := bits.TrailingZeros64(weight)
				columns[place] = append(columns[place], bit.Lit)
			}
		}
	}
	total = make([]cnf.Lit, len(columns)-1)
	for place := range total {
		column := columns[place]
		for len(column) > 1 && b.err == nil {
			inputs := column[:min(3, len(column))]
			columns[place+1] = append(columns[place+1], b.carry(inputs))
			column = append(column[len(inputs):], b.parity(inputs))
		}
		total[place] = unary(column).atLeast(1)
	}
	return total, -base(sum, true)
}

// carry returns a literal that holds exactly when two or more of two or three do.
func (b *Builder) carry(inputs []cnf.Lit) cnf.Lit {
	if len(inputs) == 2 {
		return b.and(inputs[0], inputs[1])
	}
	most := b.Helper()
	for i, x := range inputs {
		y := inputs[(i+1)%3]
		b.add(-x, -y, most)
		b.add(x, y, -most)
	}
	return most
}

// bitsAtMost requires a binary number to be at most bound, which is not
// negative: no bit is set where the bound has a 0, if all its 1s above are matched.
func (b *Builder) bitsAtMost(unless, number []cnf.Lit, bound int64) {
	clause := slices.Clone(unless)
	for place, bit := range slices.Backward(number) {
		if bound>>place&1 == 1 {
			clause = append(clause, -bit)
		} else {
			b.addUnless(clause, -bit)
		}
	}
}

// bitsAbove returns a literal that holds exactly when a binary number is above
// bound, which is not negative and has no more bits than the number.
func (b *Builder) bitsAbove(number []cnf.Lit, bound int64) cnf.Lit {
	above := no
	for place, bit := range number {
		if bound>>place&1 == 1 {
			above = b.and(bit, above)
		} else {
			above = b.or(bit, above)
		}
	}
	return above
}

// differences returns, for each bit of a binary number, the literal that says
// it differs from that bit of n.
func differences(number []cnf.Lit, n int64) []cnf.Lit {
	differs := make([]cnf.Lit, len(number))
	for place, bit := range number {
		differs[place] = signed(bit, n>>place&1 == 0)
	}
	return differs
}
