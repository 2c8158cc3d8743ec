package problem

import (
	"slices"
	"sort"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/encode/yamlfile"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/tseitin/syntax"
)

type definitionKind int

const (
	aSet definitionKind = iota
	someData
	aVariable
	anExpression
)

// definition is a name of the file's. Sets and data are worked out when they are
// first needed, so they may come in any order.
type definition struct {
	name      string
	kind      definitionKind
	source    source     // of the body
	key, body *yaml.Node // body is nil for a variable that is only listed
	keyText   *translator
	axes      []syntax.Node
	imported  value // the contents of the file that the body names

	started, used bool
	// isExtra says that it was given beside the file, which does not declare it.
	isExtra, mustBeUsed bool

	value    value
	variable *variable
}

// declareAll learns the names of a section.
func (r *reader) declareAll(section *yaml.Node, kind definitionKind) {
	for _, item := range yamlfile.Items(section) {
		if kind == aVariable && item.Kind == yaml.ScalarNode {
			r.declare(item, nil, kind)
			continue
		}
		for key, body := range r.pairs(item, "names with their values") {
			r.declare(key, body, kind)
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
		d := &definition{name: t.tree.Text(name), kind: kind, source: r.source, key: key, body: body, keyText: t, axes: axes}
		if first := r.definitions[d.name]; first != nil {
			panic(t.at(name).fault("duplicate name %q: it is also declared on line %d", d.name, first.key.Line))
		}
		r.definitions[d.name], r.order = d, append(r.order, d)
	}
}

// defineAll works out every definition. The symbols of all come first, since any may use them.
func (r *reader) defineAll() {
	own := r.source
	r.eachBody(func(d *definition) { r.classifyAll(d.body, d.kind != someData || r.servesAsSet(d)) })
	r.eachBody(func(d *definition) {
		if d.kind <= someData {
			d.imported = r.readFile(d.body)
		}
		if d.body.Kind != yaml.ScalarNode {
			r.learnSymbols(d.body)
		}
	})
	r.source = own
	for _, d := range r.order {
		if d.kind != anExpression {
			r.define(d)
		}
	}
	r.orderData()
	for _, d := range r.order {
		if r.define(d); d.kind == anExpression {
			r.named = append(r.named, d.variable)
		}
	}
}

func (r *reader) eachBody(visit func(*definition)) {
	for _, d := range r.order {
		if r.source = d.source; d.body != nil && d.kind != anExpression {
			visit(d)
		}
	}
}

var wordForm = textio.Pattern(`[\pL_][\pL\pN\pM_]*`)

// servesAsSet reports whether a set or a variable takes its values from the data.
func (r *reader) servesAsSet(data *definition) bool {
	return data.body.Kind != yaml.ScalarNode && slices.ContainsFunc(r.order, func(d *definition) bool {
		if d.kind == someData || d.kind == anExpression || d.body == nil {
			return false
		}
		name, _, _ := strings.Cut(d.body.Value, "[")
		return name == data.name
	})
}

// classifyAll finds the versions among the lists and keys of a body.
func (r *reader) classifyAll(n *yaml.Node, isSet bool) {
	var members []*yaml.Node
	for i, child := range n.Content {
		if child.Kind != yaml.ScalarNode {
			r.classifyAll(child, isSet && n.Kind == yaml.MappingNode)
		} else if n.Kind == yaml.SequenceNode || i%2 == 0 {
			members = append(members, child)
		}
	}
	r.classify(members, isSet || n.Kind == yaml.MappingNode)
}

func (r *reader) learnSymbols(n *yaml.Node) {
	if n.Kind == yaml.ScalarNode && !yamlfile.IsEmpty(n) {
		r.learn(r.literal(n))
	}
	r.checkCommas(n)
	for _, child := range n.Content {
		r.learnSymbols(child)
	}
}

// learn lets expressions use a name.
func (r *reader) learn(v value) value {
	if s, ok := v.(symbol); ok && r.holders[s] == nil {
		r.holders[s] = []*list{}
	}
	return v
}

func (r *reader) define(d *definition) {
	switch {
	case d.value != nil || d.variable != nil:
		return
	case d.started:
		panic(d.keyText.source.fault(d.key, "%q is defined in terms of itself", d.name))
	case r.defining > maxNesting:
		panic(d.keyText.source.fault(d.key, "more than %d definitions each wait for the next", maxNesting))
	case d.body != nil && yamlfile.IsEmpty(d.body):
		panic(d.keyText.source.fault(d.key, "%q has no values: give a list such as [a, b], a range such as 1..9, or bool for a variable", d.name))
	}
	source, origins := r.source, r.origins
	d.started, r.source, r.origins = true, d.source, nil
	r.defining++
	switch axes, scope := r.axes(d); {
	case d.kind >= aVariable:
		r.newVariable(d, axes, scope)
	case d.imported != nil:
		d.value = r.arrange(axes, d.imported, d.body, nil)
	case len(axes) > 0 && (d.body.Kind == yaml.ScalarNode || r.dependsOnIndex(d.body, scope)):
		d.value = r.compute(axes, r.indexedBody(d.body, scope), 0, 0)
	case len(axes) > 0:
		d.value = r.dataOver(axes, d.body)
	default:
		d.value = r.body(d.body)
	}
	r.checkSet(d)
	r.source, r.origins = source, origins
	r.defining--
}

// checkSet makes a set of what is declared as one, and warns if it comes out empty.
func (r *reader) checkSet(d *definition) {
	if t, ok := d.imported.(*table); ok && d.kind == aSet && d.axes == nil {
		d.value = t.keys
	}
	l, isList := d.value.(*list)
	if isList && d.kind == aSet {
		r.asSet(l, r.faulter(d.body))
	}
	// A range has its own warning, and [] is meant.
	if keys := keysOf(d.value); keys != nil && keys.size() == 0 && d.body.Kind == yaml.ScalarNode && (!isList || l.items != nil) && !strings.HasPrefix(d.body.Value, "range(") {
		r.warn(r.fault(d.body, "%s comes out empty, so every rule over it holds: if that is meant, write []", d.name))
	}
}

// axes reads the indices of a declaration, such as "day" and "n in nurse".
func (r *reader) axes(d *definition) (axes []axis, scope []string) {
	t := d.keyText
	for _, n := range d.axes {
		var names []string
		if t.tree.Op(n) == syntax.In {
			names, n = t.loopNames(nil, t.tree.Args(n)[0]), t.tree.Args(n)[1]
		}
		for _, word := range wordForm().FindAllString(t.tree.Text(n), -1) {
			if slices.Contains(scope, word) && r.definitions[word] == nil && !strings.Contains(t.tree.Text(n), " for ") {
				panic(t.at(n).fault("one index cannot depend on another: declare a set of pairs, and index by that"))
			}
		}
		e := t.constant(n)
		a := axis{enumerable(r.asSet(r.constants.eval(e), e.fault), e.fault), t.tree.Text(n), len(names)}
		if e.function == keysFunction {
			a.name = e.args[0].text()
		}
		misfit := func(member value) bool { l, ok := member.(*list); return !ok || len(l.items) != a.names }
		if a.names > 1 && (a.set.items == nil || slices.ContainsFunc(a.set.items, misfit)) {
			panic(e.fault("there are %d names, so each member must have %[1]d parts", a.names))
		}
		axes, scope = append(axes, a), append(scope, names...)
	}
	r.origins = nil
	for _, a := range axes {
		r.originate(len(r.origins), a.names, &expr{op: literalOp, literal: a.set})
	}
	return axes, scope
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
		if s := spelling(item); s != "" {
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
	var lists []*list
	for _, d := range r.order {
		l, _ := d.value.(*list)
		if t, ok := d.value.(*table); ok {
			l = t.keys
		}
		lists = append(lists, l)
	}
	for _, l := range append(lists, r.unions...) {
		if l == nil || l.isSet || l.items == nil || !isConstant(l) || l.index() != nil {
			continue
		}
		for _, item := range l.items {
			if s := spelling(item); s != "" {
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
