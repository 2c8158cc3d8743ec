package encode

import (
	"math"

	"github.com/cdcl/cdcl/encode/cnf"
)

// moduloTotalizer is Ogawa et al.'s totalizer, which counts in two unary digits.
// The highest true literals of the digits never show less than the real count,
// unless the quotient is at its cap.
type moduloTotalizer struct {
	b           *Builder
	base        int
	maxQuotient int
}

type twoDigits struct{ quotient, remainder unary }

func (b *Builder) moduloAtMost(unless, lits []cnf.Lit, k int) {
	if k >= len(lits) {
		return
	}
	base := max(2, int(math.Sqrt(float64(k+1))))
	count := moduloTotalizer{b, base, k/base + 1}.count(lits)
	b.addUnless(unless, -count.quotient.atLeast(k/base+1))
	for r := k%base + 1; r < base; r++ {
		b.addUnless(unless, -count.quotient.atLeast(k/base), -count.remainder.atLeast(r))
	}
}

func (m moduloTotalizer) count(lits []cnf.Lit) twoDigits {
	if len(lits) == 1 || m.b.err != nil {
		return twoDigits{remainder: lits[:1]}
	}
	x, y := m.count(lits[:len(lits)/2]), m.count(lits[len(lits)/2:])
	remainder, carry := m.addRemainders(x.remainder, y.remainder)
	quotient := unary(m.b.helpers(min(len(lits)/m.base, m.maxQuotient)))
	for i := range len(x.quotient) + 1 {
		for j := range len(y.quotient) + 1 {
			xi, yj := x.quotient.atLeast(i), y.quotient.atLeast(j)
			m.b.add(-xi, -yj, quotient.atLeast(min(i+j, m.maxQuotient)))
			m.b.add(-xi, -yj, -carry, quotient.atLeast(min(i+j+1, m.maxQuotient)))
		}
	}
	return twoDigits{quotient, remainder}
}

func (m moduloTotalizer) addRemainders(x, y unary) (sum unary, carry cnf.Lit) {
	sum, carry = m.b.helpers(min(len(x)+len(y), m.base-1)), no
	if len(x)+len(y) >= m.base {
		carry = m.b.Helper()
	}
	for i := range len(x) + 1 {
		for j := range len(y) + 1 {
			xi, yj := x.atLeast(i), y.atLeast(j)
			if i+j < m.base {
				m.b.add(-xi, -yj, carry, sum.atLeast(i+j))
			} else {
				m.b.add(-xi, -yj, carry)
				m.b.add(-xi, -yj, sum.atLeast(i+j-m.base))
			}
		}
	}
	return sum, carry
}
