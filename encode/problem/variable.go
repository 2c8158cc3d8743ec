package problem

import (
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/encode/internal/suggest"
	"github.com/cdcl/cdcl/tseitin/syntax"
)

// variable is one declaration under "variables" or "define". Its elements are
// numbered with the last axis running fastest.
type variable struct {
	name  string
	fault faulter
	axes  []axis
	size  int

	first   int     // its first element among the cells
	domain  *list   // all the values that any element may take; nil for a Boolean
	domains []*list // for each element, if they depend on its index
	formula *expr   // of a named expression, which has no cells and no domain
	// isNamed is set before the formula, which may use the name.
	isNamed, isCondition bool
}

// axis is one index of a declaration: a set, and perhaps names for its member.
type axis struct {
	set   *list
	name  string
	names int // how many loop variables it binds; more than one take a tuple apart
}

// bind appends the loop variables that an axis has for a member.
func (a axis) bind(bound []value, member value) []value {
	switch a.names {
	case 0:
		return bound
	case 1:
		return append(bound, member)
	}
	return append(bound, member.(*list).items...)
}

// indexOf returns the i-th combination of the axes' members.
func indexOf(axes []axis, i int) []value {
	members := make([]value, len(axes))
	for at, a := range slices.Backward(axes) {
		size := int(a.set.size())
		members[at], i = a.set.at(i%size), i/size
	}
	return members
}

func indexLabels(axes []axis, i int) []string {
	labels := make([]string, len(axes))
	for at, member := range indexOf(axes, i) {
		if tuple, ok := member.(*list); ok {
			labels[at] = tuple.join(label)
		} else {
			labels[at] = label(member)
		}
	}
	return labels
}

// elementName returns a name such as "shift[ana,1]".
func (v *variable) elementName(i int) string {
	if len(v.axes) == 0 {
		return v.name
	}
	return v.name + "[" + strings.Join(indexLabels(v.axes, i), ",") + "]"
}

func (v *variable) domainAt(i int) *list {
	if v.domains != nil {
		return v.domains[i]
	}
	return v.domain
}

// evalAt evaluates an expression with the loop variables of the i-th combination of the axes.
func (ev *evaluator) evalAt(axes []axis, i int, e *expr) value {
	outer := ev.bound
	ev.bound = nil
	for at, member := range indexOf(axes, i) {
		ev.bound = axes[at].bind(ev.bound, member)
	}
	v := ev.eval(e)
	ev.bound = outer
	return v
}

// pending marks an element of a named expression that is being worked out.
type pending struct{}

// namedCell works an element of a named expression out when it is first needed,
// so that it may use other elements, and all its uses share one encoding.
func (ev *evaluator) namedCell(v *variable, i int) value {
	if ev.namedCells[v] == nil {
		if ev.namedCells == nil {
			ev.namedCells = map[*variable][]value{}
		}
		ev.namedCells[v] = make([]value, v.size)
	}
	switch cell := &ev.namedCells[v][i]; {
	case *cell == pending{}:
		panic(v.fault("%s is defined in terms of itself", v.elementName(i)))
	case *cell != nil:
		return *cell
	case ev.depth >= maxNesting:
		panic(v.fault("more than %d definitions each wait for the next", maxNesting))
	default:
		*cell = pending{}
		ev.depth++
		defer func() { ev.depth-- }()
		*cell = ev.settled(v.formula, ev.evalAt(v.axes, i, v.formula))
		return *cell
	}
}

// newVariable reads a declaration under "variables" or "define".
func (r *reader) newVariable(d *definition, axes []axis, scope []string) {
	v := &variable{name: d.name, fault: r.faulter(d.key), axes: axes, size: 1}
	for _, a := range axes {
		v.size = int(min(int64(v.size)*a.set.size(), maxVariables+1))
	}
	if r.elements += v.size; r.elements > maxVariables {
		panic(v.fault("with %q the problem has more than the limit of %d variables", d.name, maxVariables))
	}
	d.variable = v
	if d.kind == anExpression {
		v.isNamed = true
		v.formula = r.expression(d.body, scope)
		v.isCondition = v.formula.isCondition()
		return
	}
	if d.body != nil {
		r.readDomain(v, d.body, scope)
	}
	v.first, r.cells, r.variables = r.cells, r.cells+v.size, append(r.variables, v)
}

func (r *reader) readDomain(v *variable, n *yaml.Node, scope []string) {
	if n.Kind == yaml.ScalarNode && r.definitions[n.Value] == nil {
		switch word := strings.ToLower(n.Value); {
		case word == "bool" || word == "boolean":
			return
		case word == "int" || word == "integer":
			panic(r.fault(n, "an integer needs its bounds, such as 0..100"))
		case slices.Contains([]string{"float", "real", "decimal", "number"}, word):
			panic(r.fault(n, "a decimal needs its bounds, such as 0.00..9.99, whose last place is its step"))
		case isWord(word):
			panic(r.fault(n, "unknown set %q%s", n.Value, suggest.Or(n.Value, append(r.knownNames(), "bool"), ": give bool, a range, a list or a set's name")))
		}
	}
	if !r.dependsOnIndex(n, scope) {
		v.domain = r.domain(r.body(n), n, "the variable")
		return
	}
	e := r.indexedBody(n, scope)
	v.domains, v.domain = make([]*list, v.size), &list{items: []value{}, positions: map[value]int{}}
	for i := range v.domains {
		domain := r.domain(r.constants.evalAt(v.axes, i, e), n, v.elementName(i))
		if v.domains[i] = domain; domain != nil && domain.items == nil {
			v.domain.add(domain.at(0))
		} else if domain != nil {
			v.domain.add(r.constants.members(domain, v.fault)...)
		}
	}
	r.unions = append(r.unions, v.domain)
}

// dependsOnIndex reports whether the body of a declaration names one of its loop variables.
func (r *reader) dependsOnIndex(n *yaml.Node, scope []string) bool {
	if n.Kind == yaml.ScalarNode {
		return len(scope) > 0
	}
	return n.Kind == yaml.SequenceNode && slices.ContainsFunc(n.Content, func(item *yaml.Node) bool {
		return slices.ContainsFunc(wordForm().FindAllString(item.Value, -1), func(word string) bool { return slices.Contains(scope, word) })
	})
}

// indexedBody translates an expression over a declaration's loop variables, or a list of them.
func (r *reader) indexedBody(n *yaml.Node, scope []string) *expr {
	if n.Kind == yaml.ScalarNode {
		t := r.translator(n, syntax.Expression, scope)
		return t.constant(t.tree.Root())
	}
	e := &expr{op: syntax.List}
	for _, item := range n.Content {
		r.scalar(item, "an expression")
		e.args = append(e.args, r.indexedBody(item, scope))
	}
	e.place = e.args[0].place
	return e
}

// domain returns nil for a Boolean.
func (r *reader) domain(values value, n *yaml.Node, owner string) *list {
	if isNumber(values) {
		panic(r.fault(n, "this is one number, %s: write a range with two dots, as in 1..9, or a list in brackets", label(values)))
	}
	if _, ok := values.(*table); ok && n.Kind == yaml.MappingNode {
		panic(r.fault(n, "a variable's values are bool, a range such as 1..9, a list such as [a, b], or a set's name"))
	}
	domain := r.asSet(values, r.faulter(n))
	switch {
	case domain.size() == 0:
		panic(r.fault(n, "%s has no values to take", owner))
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
