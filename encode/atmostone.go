package encode

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
)

// The default is pairwise up to maxPairwise literals, sequential up to
// maxSequential, and product beyond.
const (
	maxPairwise   = 9
	maxSequential = 128
)

// commanderGroup is the number of literals under one commander, and
// bimanderGroup the number that share one binary code.
const (
	commanderGroup = 3
	bimanderGroup  = 2
)

// atMostOne counts by position, so a literal listed twice cannot be true. In
// every encoding only the clauses that forbid are lifted by unless; the others
// can always be met.
func (b *Builder) atMostOne(unless, lits []cnf.Lit) {
	encoding := b.encodings[atMostOneFamily]
	if encoding == "" {
		encoding = b.defaultAtMostOne(len(lits))
	}
	switch encoding {
	case Sequential:
		b.sequential(unless, lits)
	case Commander:
		b.commander(unless, lits)
	case Product:
		b.product(unless, lits)
	case Bimander:
		b.bimander(unless, lits)
	default:
		b.pairwise(unless, lits)
	}
}

func (b *Builder) defaultAtMostOne(n int) Encoding {
	switch {
	case n <= maxPairwise:
		return Pairwise
	case n <= maxSequential:
		return Sequential
	default:
		return Product
	}
}

func (b *Builder) pairwise(unless, lits []cnf.Lit) {
	if n := int64(len(lits)); !b.fits(n * (n - 1)) {
		return
	}
	for i, x := range lits {
		for _, y := range lits[i+1:] {
			b.addUnless(unless, -x, -y)
		}
	}
}

// cover returns a literal that each of lits forces.
func (b *Builder) cover(lits ...cnf.Lit) cnf.Lit {
	if b.defineAll || len(lits) < 2 {
		return b.or(lits...)
	}
	some := b.Helper()
	for _, l := range lits {
		b.add(-l, some)
	}
	return some
}

// sequential is Sinz's ladder: each rung says that an earlier literal is true.
func (b *Builder) sequential(unless, lits []cnf.Lit) {
	earlier := no
	for i, l := range lits {
		b.addUnless(unless, -earlier, -l)
		if i == 0 {
			earlier = l
		} else if i+1 < len(lits) {
			earlier = b.cover(earlier, l)
		}
	}
}

// commander is Klieber and Kwon's: at most one in each small group, and at most
// one of the groups.
func (b *Builder) commander(unless, lits []cnf.Lit) {
	for len(lits) > commanderGroup+1 {
		var commanders []cnf.Lit
		for group := range slices.Chunk(lits, commanderGroup) {
			b.pairwise(unless, group)
			commanders = append(commanders, b.cover(group...))
		}
		lits = commanders
	}
	b.pairwise(unless, lits)
}

// product is Chen's: the literals fill a square, of which at most one row and
// one column are in use. Each level of recursion takes a square root.
func (b *Builder) product(unless, lits []cnf.Lit) {
	if len(lits) <= 4 {
		b.pairwise(unless, lits)
		return
	}
	width := int(math.Ceil(math.Sqrt(float64(len(lits)))))
	var rows, columns, column []cnf.Lit
	for row := range slices.Chunk(lits, width) {
		rows = append(rows, b.cover(row...))
	}
	for x := range width {
		column = column[:0]
		for i := x; i < len(lits); i += width {
			column = append(column, lits[i])
		}
		columns = append(columns, b.cover(column...))
	}
	b.product(unless, rows)
	b.product(unless, columns)
}

// bimander is Nguyen and Mai's: a true literal spells its group's number in binary.
func (b *Builder) bimander(unless, lits []cnf.Lit) {
	code := b.helpers(bits.Len(uint(max(len(lits)-1, 0) / bimanderGroup)))
	for group := range slices.Chunk(lits, bimanderGroup) {
		b.pairwise(unless, group)
	}
	for i, l := range lits {
		for place, bit := range code {
			b.addUnless(unless, -l, signed(bit, i/bimanderGroup>>place&1 == 1))
		}
	}
}
