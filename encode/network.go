package encode

import (
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/encode/totalizer"
)

// network is a cardinality network (Asín et al. 2011; Abío et al. 2013): an
// odd-even merge sort that keeps only the first outputs of each merge.
type network struct {
	b         *Builder
	direction totalizer.Direction
}

// sort returns the first limit of lits once the true ones are moved to the front.
func (n network) sort(lits []cnf.Lit, limit int) unary {
	if len(lits) < 2 {
		return lits
	}
	half := len(lits) / 2
	return n.merge(n.sort(lits[:half], limit), n.sort(lits[half:], limit), limit)
}

func (n network) merge(x, y unary, limit int) unary {
	x, y = x[:min(len(x), limit)], y[:min(len(y), limit)]
	switch {
	case len(x) == 0 || n.b.err != nil:
		return y
	case len(y) == 0:
		return x
	case len(x) == 1 && len(y) == 1:
		return n.compare(make(unary, 0, 2), x[0], y[0], limit)
	}
	// Merged apart, the first has from none to two more true literals than the second.
	first := n.merge(everyOther(x), everyOther(y), limit/2+1)
	second := n.merge(everyOther(x[1:]), everyOther(y[1:]), limit/2)
	merged := append(make(unary, 0, len(first)+len(second)), first[0])
	for first = first[1:]; len(first) > 0 && len(second) > 0; first, second = first[1:], second[1:] {
		merged = n.compare(merged, first[0], second[0], limit)
	}
	merged = append(append(merged, first...), second...)
	return merged[:min(len(merged), limit)]
}

// compare appends "x or y" to out, and then "x and y" if the limit leaves room.
func (n network) compare(out unary, x, y cnf.Lit, limit int) unary {
	out = append(out, n.or(x, y, totalizer.Up, totalizer.Down))
	if len(out) < limit {
		out = append(out, -n.or(-x, -y, totalizer.Down, totalizer.Up))
	}
	return out
}

// or returns a helper that x and y force if the network runs in the direction
// forced, and that needs one of them if it runs in the direction needs.
func (n network) or(x, y cnf.Lit, forced, needs totalizer.Direction) cnf.Lit {
	either := n.b.Helper()
	if n.direction&forced != 0 {
		n.b.add(-x, either)
		n.b.add(-y, either)
	}
	if n.direction&needs != 0 {
		n.b.add(x, y, -either)
	}
	return either
}

func everyOther(lits unary) unary {
	out := make(unary, (len(lits)+1)/2)
	for i := range out {
		out[i] = lits[2*i]
	}
	return out
}
