package problem

import (
	"errors"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/encode/internal/suggest"
	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/tseitin/syntax"
)

// translator turns the tree of one scalar into exprs.
type translator struct {
	*snippet
	r            *reader
	scope        []string // the loop variables, outermost first
	depth        int
	constantOnly bool
}

func (r *reader) translator(n *yaml.Node, grammar syntax.Grammar, scope []string) *translator {
	check(r.ctx.Err())
	r.scalar(n, "an expression")
	check(r.doc.CheckFolding(n, false))
	tree, err := syntax.Parse(r.ctx, n.Value, grammar)
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		check(r.doc.ErrorIn(n, bad.Offset, "%s", bad.Cause))
	}
	check(err)
	if r.parts += int(tree.Root()) + 1; r.parts > maxEntries {
		panic(r.fault(n, "the expressions have more than the limit of %d parts: use loops", maxEntries))
	}
	return &translator{snippet: &snippet{r.source, n, tree}, r: r, scope: slices.Clip(scope)}
}

func (r *reader) expression(n *yaml.Node, scope []string) *expr {
	t := r.translator(n, syntax.Expression, scope)
	return t.translate(t.tree.Root())
}

func (t *translator) at(n syntax.Node) place { return place{t.snippet, n} }

// constant translates an expression that may not depend on variables.
func (t *translator) constant(n syntax.Node) *expr {
	t.constantOnly = true
	return t.translate(n)
}

// statement translates a condition that is required. Only there does "a if b"
// need no "else".
func (t *translator) statement(n syntax.Node) *expr {
	defer t.descend(n)()
	switch args := t.tree.Args(n); t.tree.Op(n) {
	case syntax.If:
		return &expr{place: t.at(n), op: syntax.Implies, args: []*expr{t.translate(args[1]), t.statement(args[0])}}
	case syntax.And:
		return t.chain(n, t.statement)
	case syntax.Group:
		return t.statement(args[0])
	}
	return t.translate(n)
}

func (t *translator) descend(n syntax.Node) (ascend func()) {
	if t.depth++; t.depth+len(t.scope) > maxNesting {
		panic(t.at(n).fault("the expression nests more than %d deep", maxNesting))
	}
	return func() { t.depth-- }
}

func (t *translator) translate(n syntax.Node) *expr {
	defer t.descend(n)()
	op, args := t.tree.Op(n), t.tree.Args(n)
	switch op {
	case syntax.Name:
		return t.name(n)
	case syntax.Number, syntax.Quoted:
		return t.word(n, t.tree.Text(n))
	case syntax.True, syntax.False:
		return t.literal(n, op == syntax.True)
	case syntax.Group:
		return t.translate(args[0])
	case syntax.And, syntax.Or, syntax.Xor, syntax.Plus, syntax.Minus:
		if joined := t.hyphenated(n); joined != nil {
			return joined
		}
		return t.chain(n, t.translate)
	case syntax.Index, syntax.Field:
		return t.index(n)
	case syntax.Call:
		return t.call(n)
	case syntax.List:
		return t.arguments(&expr{place: t.at(n), op: op}, args, func(item syntax.Node) *expr { return t.operand(item, nil) })
	case syntax.Else:
		return t.conditional(n)
	case syntax.If:
		panic(t.at(n).fault(`"if" needs an "else" here; to leave items out, put it after the "for"`))
	case syntax.For:
		panic(t.at(n).fault(`unexpected "for"`))
	}
	if isComparison(op) {
		return t.comparison(n)
	}
	e := &expr{place: t.at(n), op: op}
	for _, arg := range args {
		e.args = append(e.args, t.translate(arg))
	}
	switch op {
	case syntax.Divide:
		t.division(e)
	case syntax.Modulo:
		e.args[0].wraps = true
	}
	return e
}

func (t *translator) literal(n syntax.Node, v value) *expr {
	return &expr{place: t.at(n), op: literalOp, literal: v}
}

// chain flattens a run of one operator, so that a long sum is not a deep one.
func (t *translator) chain(n syntax.Node, translate func(syntax.Node) *expr) *expr {
	kind := func(n syntax.Node) syntax.Op {
		if t.tree.Op(n) == syntax.Minus {
			return syntax.Plus
		}
		return t.tree.Op(n)
	}
	e := &expr{place: t.at(n), op: kind(n)}
	var links []syntax.Node
	for ; kind(n) == e.op; n = t.tree.Args(n)[0] {
		links = append(links, n)
	}
	e.args = append(make([]*expr, 0, len(links)+1), translate(n))
	for _, link := range slices.Backward(links) {
		next := translate(t.tree.Args(link)[1])
		if t.tree.Op(link) == syntax.Minus {
			next = &expr{place: t.at(link), op: syntax.Negate, args: []*expr{next}}
		}
		e.args = append(e.args, next)
	}
	if e.op != syntax.Plus {
		t.checkConnective(e, links)
	}
	return e
}

// checkConnective finds the slips "x = 0 or 1" and "x^2", which would otherwise have a meaning.
func (t *translator) checkConnective(e *expr, links []syntax.Node) {
	isNumeral := func(arg *expr) bool {
		if arg.op == syntax.Negate {
			arg = arg.args[0]
		}
		return arg.op == literalOp && arg.tree.Op(arg.node) == syntax.Number
	}
	const (
		listThem = `: to allow several values, list them, as in x in [0, 1]`
		notPower = `"^" is xor: write a power as x ** 2`
	)
	compares := slices.ContainsFunc(e.args, func(arg *expr) bool { return isComparison(arg.op) })
	onlyNumerals := !slices.ContainsFunc(e.args, func(arg *expr) bool { return !isNumeral(arg) })
	// A numeral is one more value only after "x = 0 or" and after "x != 0". Elsewhere, 0 and 1 are conditions.
	listsValues := func(arg *expr) bool {
		return (arg.op == syntax.NotEqual || arg.op == syntax.Equal && e.op == syntax.Or) && isNumeral(arg.args[1])
	}
	for i, arg := range e.args {
		link := links[min(len(links)-i, len(links)-1)]
		caret := e.op == syntax.Xor && t.tree.Operator(link) == "^"
		switch {
		case caret && i > 0 && (isNumeral(arg) && key(arg.literal) != key(true) && key(arg.literal) != key(false) || tightExponent().MatchString(t.tree.Text(link))):
			panic(t.at(link).fault(notPower))
		case caret:
			arg.hint = ": " + notPower
		case e.op == syntax.Xor:
		case isNumeral(arg) && i > 0 && listsValues(e.args[i-1]):
			panic(arg.fault("%s is a number, not a condition%s", arg.text(), listThem))
		case (e.op == syntax.Or && key(arg.literal) == key(true) || e.op == syntax.And && key(arg.literal) == key(false)) &&
			isNumeral(arg) && (compares || onlyNumerals):
			t.r.warn(arg.fault("%s is read as %t, which settles the condition%s", arg.text(), e.op == syntax.Or, listThem))
		case (compares || onlyNumerals) && arg.op == literalOp:
			arg.hint = listThem
		}
	}
}

var tightExponent = textio.Pattern(`\^[2-9]`)

func (t *translator) conditional(n syntax.Node) *expr {
	first, otherwise := t.tree.Args(n)[0], t.tree.Args(n)[1]
	if t.tree.Op(first) != syntax.If {
		panic(t.at(n).fault(`"else" needs an "if"`))
	}
	then, test := t.tree.Args(first)[0], t.tree.Args(first)[1]
	args := []*expr{t.translate(test), t.operand(then, nil), t.operand(otherwise, nil)}
	return &expr{place: t.at(n), op: syntax.Call, function: iteFunction, args: args}
}

// splitIndices reads x[i][j] and x[i, j] alike. A field stands for itself among the indices.
func (t *translator) splitIndices(n syntax.Node) (base syntax.Node, indices []syntax.Node) {
	var groups [][]syntax.Node
	for ; t.tree.Op(n) == syntax.Index || t.tree.Op(n) == syntax.Field; n = t.tree.Args(n)[0] {
		groups = append(groups, t.tree.Args(n)[1:])
	}
	slices.Reverse(groups)
	return n, slices.Concat(groups...)
}

func (t *translator) index(n syntax.Node) *expr {
	base, indices := t.splitIndices(n)
	if len(indices) > maxNesting {
		panic(t.at(n).fault("there are more than %d indices", maxNesting))
	}
	if fileName().MatchString(t.tree.Text(n)) && len(indices) == 1 {
		panic(t.at(n).fault(`a file is read under "data", as in "%s: %s", and then used by that name`, t.tree.Text(base), t.tree.Text(n)))
	}
	e := &expr{place: t.at(n), op: syntax.Index, args: []*expr{t.translate(base)}}
	data, _ := e.args[0].literal.(*table)
	for i, index := range indices {
		var keys *list
		if v := e.args[0].variable; v != nil && i < len(v.axes) {
			keys = v.axes[i].set
		} else if data != nil && i == 0 {
			keys = data.keys
		}
		// A field's name is the node just before the field.
		if isField := t.tree.Op(index+1) == syntax.Field && t.tree.Args(index + 1)[1] == index; !isField {
			e.args = append(e.args, t.operand(index, keys))
			continue
		}
		field := t.literal(index, t.r.constant(t.tree.Text(index), nil))
		if i == 0 && data != nil && keys.find(field.literal) < 0 && len(data.entries) > 0 && keysOf(data.entries[0]) != nil {
			e.args = append(e.args, &expr{place: field.place, op: syntax.Every}) // items.weight is that of every item
		}
		e.args = append(e.args, field)
	}
	return e
}

func (t *translator) call(n syntax.Node) *expr {
	args := t.tree.Args(n)
	name := t.tree.Text(args[0])
	f, known := findFunction(name)
	if !known && t.r.definitions[name] != nil {
		panic(t.at(n).fault("%q is not a function: write indices in square brackets, and products with *", name))
	}
	if !known {
		panic(t.at(n).fault("unknown function %q%s", name, suggest.Or(name, functionNames(), ": the functions are "+strings.Join(functionNames(), ", "))))
	}
	translate := t.translate
	if f == iteFunction || f == positionFunction {
		translate = func(n syntax.Node) *expr { return t.operand(n, nil) }
	}
	e := &expr{place: t.at(n), op: syntax.Call, function: f}
	if f == regularFunction {
		return t.regular(e, args[1:])
	}
	if last := args[len(args)-1]; f == defaultFunction && t.tree.Op(last) == syntax.Quoted { // it may be a new name
		t.r.learn(t.r.constant(t.tree.Text(last), t.at(last).fault))
	}
	t.arguments(e, args[1:], translate)
	if least, most := f.arity(); most > 0 && (len(e.args) < least || len(e.args) > most || e.loops != nil) {
		panic(e.fault("%s takes %s", name, f.usage()))
	}
	if f.isCount() && len(e.args) < 1+min(len(e.loops), 1) {
		panic(e.fault("%s takes a number first, as in %[1]s(2, a, b, c)", name))
	}
	switch every := (&expr{place: e.place, op: syntax.Every}); f {
	case rowFunction:
		return &expr{place: e.place, op: syntax.Index, args: []*expr{e.args[0], e.args[1], every}}
	case columnFunction:
		return &expr{place: e.place, op: syntax.Index, args: []*expr{e.args[0], every, e.args[1]}}
	}
	return e
}

// arguments fills in a call or list, whose last argument may have loops after it.
func (t *translator) arguments(e *expr, args []syntax.Node, translate func(syntax.Node) *expr) *expr {
	plain := slices.IndexFunc(args, func(n syntax.Node) bool { return t.tree.Op(n) == syntax.For })
	if plain < 0 {
		plain = len(args)
	}
	outer := t.scope
	for i, arg := range args[:plain] {
		if i == plain-1 {
			e.loops = t.loops(args[plain:])
		}
		e.args = append(e.args, translate(arg))
	}
	t.scope = outer
	return e
}

// loops reads what follows "for", and brings its names into scope.
func (t *translator) loops(parts []syntax.Node) (loops []loop) {
	var names []string
	for i, part := range parts {
		if t.tree.Op(part) == syntax.For {
			part = t.tree.Args(part)[0]
		}
		var filters []syntax.Node
		for ; t.tree.Op(part) == syntax.If; part = t.tree.Args(part)[0] {
			filters = append(filters, t.tree.Args(part)[1])
		}
		if t.tree.Op(part) == syntax.Name && filters == nil && i+1 < len(parts) {
			names = t.loopNames(names, part)
			continue
		}
		if t.tree.Op(part) != syntax.In {
			panic(t.at(part).fault(`expected a loop such as "d in day", perhaps followed by "if" and a condition`))
		}
		names = t.loopNames(names, t.tree.Args(part)[0])
		loops = append(loops, loop{names: names, set: t.translate(t.tree.Args(part)[1])})
		t.r.originate(len(t.scope), len(names), loops[len(loops)-1].set)
		t.scope, names = append(slices.Clip(t.scope), names...), nil
		t.descend(part)()
		for _, filter := range slices.Backward(filters) {
			loops = append(loops, filterLoops(t.translate(filter))...)
		}
		if len(loops) > maxNesting {
			panic(t.at(part).fault("there are more than %d loops and filters", maxNesting))
		}
	}
	return loops
}

func (t *translator) loopNames(names []string, n syntax.Node) []string {
	members := []syntax.Node{n}
	if t.tree.Op(n) == syntax.List && len(t.tree.Args(n)) > 0 {
		members = t.tree.Args(n)
	}
	for _, member := range members {
		if t.tree.Op(member) != syntax.Name {
			panic(t.at(member).fault("expected a name for the loop's variable"))
		}
		names = append(names, t.tree.Text(member))
	}
	return names
}
