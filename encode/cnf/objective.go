package cnf

// Term is a literal with a weight, which counts when the literal holds.
type Term struct {
	Lit    Lit
	Weight int64
}

// Objective is a weighted sum of literals, to be minimised unless Maximize is set.
type Objective struct {
	Terms    []Term
	Offset   int64
	Maximize bool
}

// Value returns Offset plus the weights of the terms that hold in m.
func (o *Objective) Value(m Model) int64 {
	sum := o.Offset
	for _, t := range o.Terms {
		if m.Value(t.Lit) {
			sum += t.Weight
		}
	}
	return sum
}
