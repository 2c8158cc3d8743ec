package problem

import (
	"cmp"
	"context"
	"strings"

	"github.com/cdcl/cdcl/encode/yamlfile"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/tseitin/syntax"
)

// reader fills in a File from its YAML.
type reader struct {
	*File
	source      // the one that is being read
	ctx         context.Context
	constants   *evaluator // for sets, data and domains, which know no variables
	definitions map[string]*definition
	order       []*definition
	defining    int // definitions that wait for another
	parts       int // of all expressions so far
	elements    int // of all variables and named expressions

	unions []*list // of domains that depend on an index

	origins []origin // of the loop variables in scope
	samples map[*expr]value
}

func newReader(ctx context.Context, name, text string, opts Options) *reader {
	f := &File{
		holders: map[symbol][]*list{}, doubts: map[string]string{}, versions: map[string]bool{}, names: map[string]bool{}, onWarning: opts.Warn,
	}
	r := &reader{
		File: f, source: load(ctx, name, text, opts.Files), ctx: ctx, constants: &evaluator{File: f, ctx: ctx, steps: maxSteps},
		definitions: map[string]*definition{}, samples: map[*expr]value{},
	}
	if callsWeekday().MatchString(text) {
		r.asSet(weekdays(), nil)
	}
	return r
}

func (r *reader) read(opts Options) {
	if r.doc.Root == nil {
		panic(r.fault(nil, `the file is empty: a problem needs "variables" and "constraints"`))
	}
	top := r.fields(r.doc.Root, "a problem", "title", "description", "sets", "data constants parameters params",
		"variables", "define", "constraints", "soft prefer preferences", "minimize minimise", "maximize maximise")
	if n := top["title"]; n != nil {
		r.title = r.scalar(n, "a title")
	}
	if yamlfile.IsEmpty(top["variables"]) {
		panic(r.fault(r.doc.Root, `the problem has no "variables"`))
	}
	r.declareAll(top["sets"], aSet)
	r.declareAll(top["data"], someData)
	r.declareAll(top["variables"], aVariable)
	r.declareAll(top["define"], anExpression)
	var added []func()
	for _, rules := range opts.Rules {
		added = append(added, r.addRules(rules))
	}
	for _, more := range opts.Data {
		r.override(more)
	}
	r.defineAll()
	r.readConstraints(top["constraints"], false)
	for _, readConstraints := range added {
		readConstraints()
	}
	r.readConstraints(top["soft"], true)
	r.readObjectives(top["minimize"], top["maximize"])
	r.checkExtras()
}

func (r *reader) readObjectives(minimize, maximize *yaml.Node) {
	if minimize != nil && maximize != nil {
		panic(r.fault(maximize, `give "minimize" or "maximize", not both: subtract one from the other, or rank them as in minimize: [cost, -comfort]`))
	}
	n := cmp.Or(minimize, maximize)
	if r.maximize = maximize != nil; n != nil && len(yamlfile.Items(n)) == 0 {
		panic(r.fault(n, "the objective is empty"))
	}
	for _, item := range yamlfile.Items(n) {
		if item != n && n.Style == yaml.FlowStyle && strings.Count(item.Value, "(") > strings.Count(item.Value, ")") {
			panic(r.fault(item, "YAML cuts this at its commas: put each objective in quotes, or on a line of its own after a dash"))
		}
		check(r.doc.CheckFolding(item, item != n))
		r.objectives = append(r.objectives, r.expression(item, nil))
	}
}

// readConstraints reads a list of constraints, or a mapping from their names.
func (r *reader) readConstraints(n *yaml.Node, soft bool) {
	if n != nil && n.Kind == yaml.MappingNode && !hasKey(n, "holds") {
		for name, body := range r.pairs(n, "constraints") {
			r.readConstraint(body, r.scalar(name, "a name"), soft)
		}
		return
	}
	for _, item := range yamlfile.Items(n) {
		check(r.doc.CheckFolding(item, true))
		r.readConstraint(item, "", soft)
	}
}

func hasKey(n *yaml.Node, key string) bool {
	for i := 0; i < len(n.Content); i += 2 {
		if n.Content[i].Value == key {
			return true
		}
	}
	return false
}

func (r *reader) readConstraint(n *yaml.Node, name string, soft bool) {
	fields := map[string]*yaml.Node{"holds": n}
	if n.Kind == yaml.MappingNode {
		fields = r.fields(n, "a constraint", "name", "for", "if", "holds", "weight", "soft", "description")
	}
	if fields["holds"] == nil {
		panic(r.fault(n, `the constraint has no "holds"`))
	}
	if fields["name"] != nil {
		name = r.scalar(fields["name"], "a name")
	}
	c := &constraint{name: name, node: fields["holds"]}
	var scope []string
	for _, item := range yamlfile.Items(fields["for"]) {
		t := r.translator(item, syntax.Loops, scope)
		c.loops = append(c.loops, t.loops(t.tree.Args(t.tree.Root()))...)
		scope = t.scope
	}
	if filter := fields["if"]; filter != nil {
		c.loops = append(c.loops, filterLoops(r.expression(filter, scope))...)
	}
	r.readHolds(c, scope)
	c.weight = r.readWeight(fields, scope, soft)
	c.weighsShortfall = c.weighsOnlyShortfall()
	r.constraints = append(r.constraints, c)
}

// readHolds reads one condition or a list of them. Their text names a constraint that has no name.
func (r *reader) readHolds(c *constraint, scope []string) {
	var parts []*expr
	var texts []string
	for _, item := range yamlfile.Items(c.node) {
		check(r.doc.CheckFolding(item, item != c.node))
		t := r.translator(item, syntax.Expression, scope)
		parts = append(parts, t.statement(t.tree.Root()))
		texts = append(texts, strings.Join(strings.Fields(item.Value), " "))
	}
	if len(parts) == 0 {
		panic(r.fault(c.node, "the constraint is empty"))
	}
	if c.holds = parts[0]; len(parts) > 1 {
		c.holds = &expr{op: syntax.And, args: parts, place: parts[0].place}
	}
	if c.name == "" {
		c.name = strings.Join(texts, "; ")
	}
}

// readWeight takes "weight: 3", "soft: 3" and "soft: true", which weighs 1.
func (r *reader) readWeight(fields map[string]*yaml.Node, scope []string, soft bool) *expr {
	weight := fields["weight"]
	if n := fields["soft"]; n != nil {
		switch word := strings.ToLower(r.scalar(n, "true, false or a weight")); {
		case word == "true" || word == "yes":
			soft = true
		case weight != nil:
			panic(r.fault(n, `a constraint with a "weight" is soft: remove one of the two`))
		case word == "false" || word == "no":
			soft = false
		default:
			weight = n
		}
	}
	switch {
	case weight != nil:
		return r.expression(weight, scope)
	case soft:
		return &expr{op: literalOp, literal: int64(1)}
	}
	return nil
}
