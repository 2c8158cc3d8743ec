package problem

import (
	"slices"
	"sort"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/tseitin/syntax"
)

type definitionKind int

const (
	aSet definitionKind = iota
	someData
	aVariable
)

// definition is a name of the file's. Sets and data are worked out when they are
// first needed, so they may come in any order.
type definition struct {
	name      string
	kind      definitionKind
	key, body *yaml.Node // body is nil for a variable that is only listed
	keyText   *translator
	axes      []syntax.Node

	started  bool
	value    value
	variable *variable
}

// declareAll learns the names of a section, and the symbols in it.
func (r *reader) declareAll(section *yaml.Node, kind definitionKind) {
	for _, item := range items(section) {
		if kind == aVariable && item.Kind == yaml.ScalarNode {
			r.declare(item, nil, kind)
			continue
		}
		for key, body := range r.pairs(item, "names with their values") {
			r.declare(key, body, kind)
			if body.Kind != yaml.ScalarNode {
				r.learnSymbols(body)
			}
		}
	}
}

// declare reads a key such as "x", "x[row, 1..9]" or "a, b, c".
func (r *reader) declare(key, body *yaml.Node, kind definitionKind) {
	t := r.translator(key, syntax.Loops, nil)
	for _, n := range t.tree.Args(t.tree.Root()) {
		name, axes := t.splitIndices(n)
		if t.tree.Op(name) != syntax.Name {
			panic(t.at(name).fault(`%q cannot be a name: use letters, digits and "_", start with a letter, and avoid the operators' words`, t.tree.Text(name)))
		}
		d := &definition{name: t.tree.Text(name), kind: kind, key: key, body: body, keyText: t, axes: axes}
		if first := r.definitions[d.name]; first != nil {
			panic(t.at(name).fault("duplicate name %q: it is also declared on line %d", d.name, first.key.Line))
		}
		r.definitions[d.name], r.order = d, append(r.order, d)
	}
}

func (r *reader) learnSymbols(n *yaml.Node) {
	if n.Kind == yaml.ScalarNode && !isEmpty(n) {
		if s, ok := r.literal(n).(symbol); ok && r.holders[s] == nil {
			r.holders[s] = []*list{}
		}
	}
	for _, child := range n.Content {
		r.learnSymbols(child)
	}
}

func (r *reader) define(d *definition) {
	switch {
	case d.value != nil || d.variable != nil:
		return
	case d.started:
		panic(r.fault(d.key, "%q is defined in terms of itself", d.name))
	case r.defining > maxNesting:
		panic(r.fault(d.key, "more than %d definitions each wait for the next", maxNesting))
	case d.body != nil && isEmpty(d.body):
		panic(r.fault(d.key, "%q has no values: give a list such as [a, b], a range such as 1..9, or bool for a variable", d.name))
	}
	d.started = true
	r.defining++
	axes := make([]*list, len(d.axes))
	for i, n := range d.axes {
		e := d.keyText.constant(n)
		axes[i] = enumerable(r.asSet(r.constants.eval(e), e.fault), e.fault)
	}
	switch {
	case d.kind == aVariable:
		d.variable = r.newVariable(d, axes)
	case len(axes) > 0:
		d.value = r.dataOver(axes, d.body)
	default:
		d.value = r.body(d.body)
		if l, ok := d.value.(*list); ok && d.kind == aSet {
			r.asSet(l, r.faulter(d.body))
		}
	}
	r.defining--
}

// faulter words a fault whose place is already settled.
type faulter func(format string, args ...any) failure

func (r *reader) faulter(n *yaml.Node) faulter {
	return func(format string, args ...any) failure { return r.fault(n, format, args...) }
}

// asSet returns v as a list of distinct members, whose order then counts for its symbols.
func (r *reader) asSet(v value, fault faulter) *list {
	if t, ok := v.(*table); ok {
		v = t.keys
	}
	l, ok := v.(*list)
	switch {
	case !ok:
		panic(fault("expected a set, such as [a, b] or 1..9, found %s", describe(v)))
	case !isConstant(l):
		panic(fault("a set holds names, numbers or lists of those"))
	case l.isSet || l.items == nil:
		return l
	}
	if repeated := l.index(); repeated != nil {
		panic(fault("duplicate value: %s is listed twice", label(repeated)))
	}
	l.isSet = true
	for _, item := range l.items {
		if s, ok := item.(symbol); ok {
			holders := r.holders[s]
			at := sort.Search(len(holders), func(i int) bool { return holders[i].size() < l.size() })
			r.holders[s] = slices.Insert(holders, at, l)
		}
	}
	return l
}

// orderData lets the lists and keys at the top of the data order the symbols
// that no set does.
func (r *reader) orderData() {
	for _, d := range r.order {
		l, _ := d.value.(*list)
		if t, ok := d.value.(*table); ok {
			l = t.keys
		}
		if l == nil || l.isSet || l.items == nil || !isConstant(l) || l.index() != nil {
			continue
		}
		for _, item := range l.items {
			if s, ok := item.(symbol); ok {
				r.holders[s] = append(r.holders[s], l)
			}
		}
	}
}

func enumerable(l *list, fault faulter) *list {
	if l.size() > maxMembers {
		panic(fault("the set has %d members, and the limit is %d", l.size(), maxMembers))
	}
	return l
}

func (r *reader) newVariable(d *definition, axes []*list) *variable {
	v := &variable{name: d.name, node: d.key, axes: axes, first: r.cells, size: 1}
	for i, axis := range axes {
		v.axisNames = append(v.axisNames, d.keyText.tree.Text(d.axes[i]))
		v.size = int(min(int64(v.size)*axis.size(), maxVariables+1))
	}
	if r.cells += v.size; r.cells > maxVariables {
		panic(r.fault(d.key, "with %q the problem has more than the limit of %d variables", d.name, maxVariables))
	}
	if d.body != nil {
		v.domain = r.domain(d.body)
	}
	r.variables = append(r.variables, v)
	return v
}

// domain returns nil for a Boolean.
func (r *reader) domain(n *yaml.Node) *list {
	if n.Kind == yaml.ScalarNode && r.definitions[n.Value] == nil {
		switch word := strings.ToLower(n.Value); {
		case word == "bool" || word == "boolean":
			return nil
		case word == "int" || word == "integer":
			panic(r.fault(n, "an integer needs its bounds, such as 0..100"))
		case isWord(word):
			panic(r.fault(n, "unknown set %q%s", n.Value, suggestOr(n.Value, append(r.knownNames(), "bool"), ": give bool, a range, a list or a set's name")))
		}
	}
	values := r.body(n)
	if isNumber(values) {
		panic(r.fault(n, "this is one number, %d: write a range with two dots, as in 1..9, or a list in brackets", values))
	}
	if _, ok := values.(*table); ok && n.Kind == yaml.MappingNode {
		panic(r.fault(n, "a variable's values are bool, a range such as 1..9, a list such as [a, b], or a set's name"))
	}
	domain := r.asSet(values, r.faulter(n))
	switch {
	case domain.size() == 0:
		panic(r.fault(n, "the variable has no values to take"))
	case domain.arity() > 0:
		panic(r.fault(n, "a variable's values are names or numbers, not lists"))
	case domain.size() == 2 && slices.Contains(domain.items, true) && slices.Contains(domain.items, false):
		return nil
	}
	return domain
}

func isWord(text string) bool {
	return text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyz_") == ""
}

// knownNames lists the declared names, then the symbols, for suggestions.
func (r *reader) knownNames() []string {
	var names, symbols []string
	for _, d := range r.order {
		names = append(names, d.name)
	}
	for s := range r.holders {
		symbols = append(symbols, string(s))
	}
	slices.Sort(symbols)
	return append(names, symbols...)
}
