package cnf

// Model gives each variable a value: m[v] is that of variable v. m[0] is unused.
type Model []bool

// NewModel returns a model of numVars variables, all false.
func NewModel(numVars int) Model { return make(Model, numVars+1) }

// NumVars returns the number of variables that m covers.
func (m Model) NumVars() int { return max(len(m)-1, 0) }

// Value reports whether l holds. A variable that m does not cover is false.
func (m Model) Value(l Lit) bool {
	v := uint(l.Var())
	return (v < uint(len(m)) && m[v]) == (l > 0)
}

// Satisfies reports whether some literal of the clause holds.
func (m Model) Satisfies(clause []Lit) bool {
	for _, l := range clause {
		if m.Value(l) {
			return true
		}
	}
	return false
}

// Lits returns the literal that holds for each variable, in order.
func (m Model) Lits() []Lit {
	lits := make([]Lit, m.NumVars())
	for i := range lits {
		lits[i] = Var(i + 1).Lit(m[i+1])
	}
	return lits
}
