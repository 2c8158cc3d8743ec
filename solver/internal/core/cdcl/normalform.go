package cdcl

import "slices"

// The constants are the two literals of a variable that no formula reaches.
const (
	constTrue  = noLit - 3
	constFalse = noLit - 2
)

func isConstant(l lit) bool { return l.variable() == constTrue.variable() }

// normalForm is a gate being rewritten so that equal functions look the same.
// Its inputs may repeat, clash or be constants to begin with.
type normalForm struct {
	kind gateKind
	out  lit
	in   []lit
}

// normalize may change the kind, and negate out. If the gate comes down to one
// literal or a constant it returns that, and else noLit.
func (f *normalForm) normalize() lit {
	switch f.kind {
	case andGate:
		return f.normalizeAND()
	case xorGate:
		return f.normalizeXOR()
	default:
		return f.normalizeITE()
	}
}

func (f *normalForm) normalizeAND() lit {
	slices.Sort(f.in)
	f.in = slices.DeleteFunc(slices.Compact(f.in), func(l lit) bool { return l == constTrue })
	for i, l := range f.in {
		if l == constFalse || i > 0 && l == f.in[i-1].not() {
			return constFalse
		}
	}
	return f.ifTrivial(constTrue)
}

func (f *normalForm) normalizeXOR() lit {
	for i, l := range f.in {
		f.out = f.out.withSignOf(l)
		f.in[i] = l.variable().lit()
	}
	slices.Sort(f.in)
	kept := f.in[:0]
	for _, l := range f.in {
		switch {
		case l == constTrue:
			f.out = f.out.not()
		case len(kept) > 0 && kept[len(kept)-1] == l:
			kept = kept[:len(kept)-1]
		default:
			kept = append(kept, l)
		}
	}
	f.in = kept
	return f.ifTrivial(constFalse)
}

func (f *normalForm) ifTrivial(ofNone lit) lit {
	switch len(f.in) {
	case 0:
		return ofNone
	case 1:
		return f.in[0]
	default:
		return noLit
	}
}

func (f *normalForm) normalizeITE() lit {
	cond, then, otherwise := f.in[0], f.in[1], f.in[2]
	if cond.negated() {
		cond, then, otherwise = cond.not(), otherwise, then
	}
	if cond == constTrue {
		return then
	}
	// Within a branch, the condition's value is known.
	if then.variable() == cond.variable() {
		then = constTrue.withSignOf(then)
	}
	if otherwise.variable() == cond.variable() {
		otherwise = constFalse.withSignOf(otherwise)
	}
	if isConstant(otherwise) {
		cond, then, otherwise = cond.not(), otherwise, then
	}
	if !then.negated() {
		f.out, then, otherwise = f.out.not(), then.not(), otherwise.not()
	}
	switch then {
	case otherwise:
		return then
	case constFalse:
		f.kind, f.in = andGate, append(f.in[:0], cond.not(), otherwise)
	case otherwise.not():
		f.kind, f.in = xorGate, append(f.in[:0], cond, otherwise)
	default:
		f.in = append(f.in[:0], cond, then, otherwise)
		return noLit
	}
	return f.normalize()
}

// hash is never 0.
func (f *normalForm) hash() uint32 {
	h := uint64(f.kind) + 1
	for _, l := range f.in {
		h = (h<<32 | h>>32 + uint64(l)) * 0x9e3779b97f4a7c15
	}
	return uint32(h>>32) | 1
}
