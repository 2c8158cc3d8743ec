// Package cnf holds the words that front-ends and engines share: variables,
// literals, formulas in conjunctive normal form, and models.
package cnf

// MaxVar is the largest variable that a formula may name.
const MaxVar = 1<<28 - 1

// Var is a Boolean variable, numbered from 1.
type Var int32

// Lit is a variable or its negation, written as in DIMACS: 3 says that
// variable 3 is true, and -3 that it is false. Zero is not a literal.
type Lit int32

// Lit returns the literal that holds when v has the given value.
func (v Var) Lit(value bool) Lit {
	if value {
		return Lit(v)
	}
	return Lit(-v)
}

// Var returns the variable that l speaks of.
func (l Lit) Var() Var {
	if l < 0 {
		return Var(-l)
	}
	return Var(l)
}

// Not returns the opposite literal.
func (l Lit) Not() Lit { return -l }

// Valid reports whether l names a variable from 1 to [MaxVar].
func (l Lit) Valid() bool { return l != 0 && -MaxVar <= l && l <= MaxVar }
