package problem

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/encode/yamlfile"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/tseitin/syntax"
)

// body reads what a name stands for: written-out data, or an expression over other names.
func (r *reader) body(n *yaml.Node) value {
	if n.Kind != yaml.ScalarNode {
		return r.data(n)
	}
	if strings.Contains(n.Value, ",") && !strings.ContainsAny(n.Value, "([{") {
		panic(r.fault(n, "a list needs brackets, as in [a, b], and a number has a point and no commas, as in 1200.5"))
	}
	if q, ok := parseQuantity(n.Value); ok && q.measure != plain {
		return r.literal(n)
	}
	if from, to, ok := strings.Cut(n.Value, ".."); ok && strings.Contains(from, ":") && strings.Contains(to, ":") {
		first, isTime := parseQuantity(strings.TrimSpace(from))
		if last, ok := parseQuantity(strings.TrimSpace(to)); ok && isTime && first.measure == instants {
			// An expression would want quotes around each end.
			n = &yaml.Node{Kind: n.Kind, Line: n.Line, Column: n.Column, Value: "'" + first.text + "'..'" + last.text + "'"}
		}
	}
	t := r.translator(n, syntax.Expression, nil)
	return r.constants.eval(t.constant(t.tree.Root()))
}

// data reads lists and mappings, in which a scalar is a constant.
func (r *reader) data(n *yaml.Node) value {
	switch n.Kind {
	case yaml.SequenceNode:
		l := &list{items: []value{}}
		for _, item := range n.Content {
			v := r.data(item)
			if span, ok := v.(*list); ok && item.Kind == yaml.ScalarNode {
				if len(n.Content) == 1 {
					return span
				}
				l.items = append(l.items, r.constants.members(span, r.faulter(item))...)
			} else {
				l.items = append(l.items, v)
			}
		}
		return l
	case yaml.MappingNode:
		return r.mapping(n)
	}
	if n.Style == 0 && strings.Contains(n.Value, "..") {
		return r.body(n)
	}
	if yamlfile.IsEmpty(n) {
		panic(r.fault(n, "a value is missing"))
	}
	return r.literal(n)
}

// mapping reads a table, or a set if it is written as {a, b}.
func (r *reader) mapping(n *yaml.Node) value {
	keys, onlyKeys := &list{items: []value{}}, n.Style == yaml.FlowStyle
	for key, entry := range r.pairs(n, "data") {
		if !onlyKeys && n.Style == yaml.FlowStyle && yamlfile.IsEmpty(entry) && dotted().MatchString(key.Value) {
			panic(r.fault(key, "%s has no value: if it belongs to the number before it, write that as in 1200.5, with no commas", key.Value))
		}
		keys.items, onlyKeys = append(keys.items, r.literal(key)), onlyKeys && yamlfile.IsEmpty(entry)
	}
	if repeated := keys.index(); repeated != nil {
		panic(r.fault(n, "duplicate key: %s is listed twice", label(repeated)))
	}
	if onlyKeys {
		return keys
	}
	t := &table{keys: keys}
	for _, entry := range r.pairs(n, "data") {
		t.entries = append(t.entries, r.data(entry))
	}
	return t
}

// dataOver reads data whose lists follow the order of declared axes.
func (r *reader) dataOver(axes []axis, n *yaml.Node) value {
	if len(axes) == 0 {
		return r.data(n)
	}
	t := &table{keys: axes[0].set, entries: make([]value, axes[0].set.size())}
	if n.Kind == yaml.SequenceNode {
		if len(n.Content) != len(t.entries) {
			panic(r.fault(n, "expected %d values, one for each of %v, found %d", len(t.entries), t.keys, len(n.Content)))
		}
		for i, item := range n.Content {
			t.entries[i] = r.dataOver(axes[1:], item)
		}
		return t
	}
	for key, entry := range r.pairs(n, "a list of values, or values by key") {
		i := t.keys.find(r.literal(key))
		if i < 0 || t.entries[i] != nil {
			panic(r.fault(key, "%s is not one of %v, or comes twice", key.Value, t.keys))
		}
		t.entries[i] = r.dataOver(axes[1:], entry)
	}
	if i := slices.Index(t.entries, nil); i >= 0 {
		panic(r.fault(n, "the value for %s is missing", label(t.keys.at(i))))
	}
	return t
}

// compute makes the table whose entries an expression gives. It fills in the
// axes from depth on, for the combination of those before it that has the given number.
func (r *reader) compute(axes []axis, e *expr, depth, combination int) value {
	r.constants.spend(itemSteps, e.fault)
	if depth == len(axes) {
		return r.constants.evalAt(axes, combination, e)
	}
	t := &table{keys: axes[depth].set, entries: make([]value, axes[depth].set.size())}
	for i := range t.entries {
		t.entries[i] = r.compute(axes, e, depth+1, combination*len(t.entries)+i)
	}
	return t
}

// arrange puts the data of a file under declared axes: by key where it has
// headings, and otherwise in order. The path is the keys that lead to it.
func (r *reader) arrange(axes []axis, data value, n *yaml.Node, path []string) value {
	own, isTable := data.(*table)
	if len(axes) == 0 {
		if isTable && len(path) > 0 && len(own.entries) == 1 {
			return own.entries[0] // the one column beside the keys
		}
		return data
	}
	where := n.Value
	if path != nil {
		where += ", at " + strings.Join(path, ", ") + ","
	}
	t, keys := &table{keys: axes[0].set}, keysOf(data)
	if !isTable && (keys == nil || keys.size() != t.keys.size()) {
		panic(r.fault(n, "%s must have %d values, one for each of %v", where, t.keys.size(), t.keys))
	}
	for i, key := range r.constants.members(t.keys, r.faulter(n)) {
		if isTable {
			i = keys.find(key)
		}
		if i < 0 {
			panic(r.fault(n, "%s has nothing for %s%s", where, label(key), suggestKey(key, keys)))
		}
		t.entries = append(t.entries, r.arrange(axes[1:], r.constants.entry(data, i), n, append(slices.Clip(path), label(key))))
	}
	return t
}

// checkCommas warns of [1,200, 950], in which YAML sees three numbers.
func (r *reader) checkCommas(n *yaml.Node) {
	if n.Style != yaml.FlowStyle || n.Kind != yaml.SequenceNode {
		return
	}
	var suspect *yaml.Node
	var joined string
	spaced, certain := false, false
	for i := 1; i < len(n.Content); i++ {
		a, b := n.Content[i-1], n.Content[i]
		if a.Line != b.Line || a.Kind != yaml.ScalarNode {
			continue
		}
		tight := a.Column+utf8.RuneCountInString(a.Value)+1 == b.Column
		if spaced = spaced || !tight; tight && suspect == nil && commaNumber().MatchString(a.Value+","+b.Value) {
			suspect, joined = a, a.Value+","+b.Value
			certain = len(b.Value) == 3 && b.Value[0] == '0' || inThousands(n.Content)
		}
	}
	if suspect != nil && (spaced || certain) {
		r.warn(r.fault(suspect, "%s is read as two values: write one number with a point and no commas, as in 1200.5, or put a space after the comma", joined))
	}
}

// inThousands reports whether the items pair up as in 1,200,12,500.
func inThousands(items []*yaml.Node) bool {
	for pair := range slices.Chunk(items, 2) {
		if len(pair) < 2 || len(pair[0].Value) > 2 || len(pair[1].Value) != 3 {
			return false
		}
	}
	return true
}

var commaNumber = textio.Pattern(`^-?\d+,(\d{1,2}|\d{3}(\.\d+)?)$`)

// literal reads a scalar as the text that was written.
func (r *reader) literal(n *yaml.Node) value {
	text := r.scalar(n, "a value")
	switch {
	case n.Style == 0 && strings.Count(text, "(") != strings.Count(text, ")"):
		panic(r.fault(n, "YAML cuts this at its commas: write a pair as [a, b], or put the whole list in quotes"))
	case n.Style == 0 && strings.Contains(text, " for ") && strings.Contains(text, " in "):
		panic(r.fault(n, "YAML reads this as one name: put the whole list, with its brackets, in quotes"))
	}
	return r.constant(text, r.faulter(n))
}

// constant returns what a text stands for: true, false, a number, a time, a date, or else a symbol.
func (f *File) constant(text string, fault faulter) value {
	if strings.EqualFold(text, "true") || strings.EqualFold(text, "false") {
		return strings.EqualFold(text, "true")
	}
	if q, ok := parseQuantity(text); ok && !f.names[text] {
		q = q.reduced()
		q.version = f.versions[text]
		return q
	}
	if digits := strings.TrimPrefix(strings.TrimPrefix(text, "+"), "-"); digits == "" || strings.Trim(digits, "0123456789") != "" {
		return symbol(text)
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n > encode.MaxMagnitude || n < -encode.MaxMagnitude {
		panic(fault("%.40s is too large: numbers are limited to 2^60", text))
	}
	return n
}
