package problem

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/internal/suggest"
	"github.com/cdcl/cdcl/tseitin/syntax"
)

// name resolves a name: to a loop variable, the innermost first, then to a
// declaration, then to a symbol.
func (t *translator) name(n syntax.Node) *expr {
	name := t.tree.Text(n)
	for slot, bound := range slices.Backward(t.scope) {
		if bound == name {
			return &expr{place: t.at(n), op: loopOp, slot: slot, origin: t.r.origins[slot]}
		}
	}
	d := t.r.definitions[name]
	switch {
	case d == nil:
		return t.word(n, name)
	case d.kind == aVariable && t.constantOnly:
		panic(t.at(n).fault(`%q is a variable, and sets and data must be known before solving: to name an expression, put it under "define"`, name))
	case d.kind == anExpression && t.constantOnly:
		panic(t.at(n).fault(`%q is under "define", and sets and data must be known before solving: move it under "data"`, name))
	}
	d.used = true
	if t.r.define(d); d.variable == nil {
		return t.literal(n, d.value)
	}
	return &expr{place: t.at(n), op: variableOp, variable: d.variable}
}

// word resolves a number, a time, a date or a symbol.
func (t *translator) word(n syntax.Node, text string) *expr {
	v := t.r.constant(text, t.at(n).fault)
	if s, isSymbol := v.(symbol); !isSymbol || t.r.holders[s] != nil {
		return t.literal(n, v)
	}
	hint := misspelt(v)
	if hint == "" || dotted().MatchString(text) {
		hint = suggest.Or(text, slices.Concat(t.scope, t.r.knownNames()), ": it is not a variable, a set, data, or a value in any of those")
	}
	panic(t.at(n).fault("unknown name %q%s", text, hint))
}

// hyphenated returns the symbol that a run such as day-off spells, or nil. It is
// a subtraction after all if it starts with the name of something else.
func (t *translator) hyphenated(n syntax.Node) *expr {
	if t.tree.Op(n) != syntax.Minus {
		return nil
	}
	text := t.tree.Text(n)
	first, _, _ := strings.Cut(text, "-")
	if d := t.r.definitions[first]; t.r.holders[symbol(text)] == nil || slices.Contains(t.scope, first) || d != nil && d.isSingle() {
		return nil
	}
	return t.literal(n, symbol(text))
}

// isSingle reports whether the definition is one value, and not a collection.
func (d *definition) isSingle() bool {
	switch d.value.(type) {
	case *list, *table:
		return false
	}
	return len(d.axes) == 0 && d.kind != aSet
}

// operand translates what must be a single value, perhaps one of the expected.
// There a symbol wins over a collection of the same name, as when "day" is both
// a set and a shift, and it wins over a variable only if it is expected.
func (t *translator) operand(n syntax.Node, expected *list) *expr {
	if t.tree.Op(n) != syntax.Name || slices.Contains(t.scope, t.tree.Text(n)) {
		return t.translate(n)
	}
	s := symbol(t.tree.Text(n))
	d := t.r.definitions[string(s)]
	switch {
	case d == nil || t.r.holders[s] == nil:
	case !d.isSingle():
		return t.literal(n, s)
	case expected == nil || expected.find(s) < 0:
	case d.variable != nil && d.variable.domain != nil && d.variable.domain.overlaps(expected):
		panic(t.at(n).fault(`%q is both a variable and a value here: write '%[1]s' for the value, or (%[1]s) for the variable`, string(s)))
	default:
		return t.literal(n, s)
	}
	return t.translate(n)
}

func (l *list) overlaps(other *list) bool {
	return slices.ContainsFunc(l.items, func(item value) bool { return other.find(item) >= 0 })
}

// declared returns the variable that n names or indexes, or nil.
func (t *translator) declared(n syntax.Node) *variable {
	base, _ := t.splitIndices(n)
	if t.tree.Op(base) != syntax.Name || slices.Contains(t.scope, t.tree.Text(base)) {
		return nil
	}
	if d := t.r.definitions[t.tree.Text(base)]; d != nil {
		return d.variable
	}
	return nil
}

func (t *translator) domainOf(n syntax.Node) *list {
	if v := t.declared(n); v != nil {
		return v.domain
	}
	return nil
}

func isComparison(op syntax.Op) bool { return syntax.Equal <= op && op <= syntax.NotIn }

// comparison reads a < b <= c as a < b and b <= c.
func (t *translator) comparison(n syntax.Node) *expr {
	all := &expr{place: t.at(n), op: syntax.And}
	for ; isComparison(t.tree.Op(n)); n = t.tree.Args(n)[0] {
		left, right := t.tree.Args(n)[0], t.tree.Args(n)[1]
		if isComparison(t.tree.Op(left)) {
			left = t.tree.Args(left)[1]
			// The shared operand is translated twice, so nested chains could double without end.
			if t.r.parts += len(t.tree.Text(left)); t.r.parts > maxEntries {
				panic(t.at(n).fault("the expressions have more than the limit of %d parts", maxEntries))
			}
		}
		all.args = append(all.args, t.compareTwo(n, left, right))
	}
	if slices.Reverse(all.args); len(all.args) == 1 {
		return t.liftNegation(all.args[0], all.args[0])
	}
	return t.liftNegation(all, all.args[0])
}

func (t *translator) compareTwo(n, left, right syntax.Node) *expr {
	e := &expr{place: t.at(n), op: t.tree.Op(n)}
	expected := t.domainOf(left)
	if v := cmp.Or(t.declared(left), t.declared(right)); v != nil && v.domains == nil {
		e.order = cmp.Or(expected, t.domainOf(right))
	}
	switch {
	case e.op != syntax.In && e.op != syntax.NotIn:
		e.args = []*expr{t.operand(left, t.domainOf(right)), t.operand(right, expected)}
	case t.tree.Op(right) == syntax.List:
		members := &expr{place: t.at(right), op: syntax.List}
		t.arguments(members, t.tree.Args(right), func(item syntax.Node) *expr { return t.operand(item, expected) })
		e.args = []*expr{t.operand(left, nil), members}
	default:
		e.args = []*expr{t.operand(left, nil), t.translate(right)}
	}
	checkWeekdays(e)
	return e
}

// liftNegation reads "not x = 3" as "not (x = 3)". Negation binds tightest, but
// that is kept only for a condition, since it means nothing for other values.
func (t *translator) liftNegation(whole, first *expr) *expr {
	written := first.node
	for op := t.tree.Op(written); op >= syntax.Times && op <= syntax.NotIn; op = t.tree.Op(written) {
		written = t.tree.Args(written)[0]
	}
	if t.tree.Op(written) != syntax.Not {
		return whole
	}
	holder := first
	for holder.args[0].node != written {
		holder = holder.args[0]
	}
	for holder.args[0].op == syntax.Not && !holder.args[0].isCondition() {
		negation := holder.args[0]
		holder.args[0] = negation.args[0]
		whole = &expr{place: negation.place, op: syntax.Not, args: []*expr{whole}}
	}
	return whole
}

// isCondition reports whether e is plainly true or false, whatever its loops bind.
func (e *expr) isCondition() bool {
	switch e.op {
	case syntax.Not, syntax.Index:
		return e.args[0].isCondition()
	case syntax.And, syntax.Or, syntax.Xor, syntax.Implies, syntax.ImpliedBy, syntax.Iff:
		return true
	case syntax.Call:
		return e.function.isCondition() || e.function == iteFunction && e.args[1].isCondition()
	case variableOp:
		if e.variable.isNamed {
			return e.variable.isCondition
		}
		domain := e.variable.domain
		return domain == nil || domain.size() == 2 && domain.find(false) >= 0 && domain.find(true) >= 0
	case literalOp:
		return holdsConditions(e.literal)
	}
	return isComparison(e.op)
}

func holdsConditions(v value) bool {
	switch v := v.(type) {
	case *table:
		return len(v.entries) > 0 && holdsConditions(v.entries[0])
	case *list:
		return len(v.items) > 0 && holdsConditions(v.items[0])
	}
	return isCondition(v)
}
