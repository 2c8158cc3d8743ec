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
	// Known lists counts that the formula's clauses already enforce. They are
	// optional, and give bounds that the clauses alone hide. One that some model
	// breaks can make a solver miss the optimum.
	Known []Cardinality
}

// Cardinality says that from Min to Max of the literals hold.
type Cardinality struct {
	Lits     []Lit
	Min, Max int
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
