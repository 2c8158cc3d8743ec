package problem

import (
	"slices"
	"strconv"
	"strings"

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
		panic(r.fault(n, "a list needs brackets, as in [a, b]"))
	}
	t := r.translator(n, syntax.Expression, nil)
	return r.constants.eval(t.constant(t.tree.Root()))
}

// data reads lists and mappings, in which a scalar is a number, true, false or a symbol.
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
	if isEmpty(n) {
		panic(r.fault(n, "a value is missing"))
	}
	return r.literal(n)
}

// mapping reads a table, or a set if it is written as {a, b}.
func (r *reader) mapping(n *yaml.Node) value {
	keys, onlyKeys := &list{items: []value{}}, n.Style == yaml.FlowStyle
	for key, entry := range r.pairs(n, "data") {
		keys.items, onlyKeys = append(keys.items, r.literal(key)), onlyKeys && isEmpty(entry)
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
func (r *reader) dataOver(axes []*list, n *yaml.Node) value {
	if len(axes) == 0 {
		return r.data(n)
	}
	t := &table{keys: axes[0], entries: make([]value, axes[0].size())}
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

// literal reads a scalar as the text that was written.
func (r *reader) literal(n *yaml.Node) value {
	text := r.scalar(n, "a value")
	switch {
	case n.Style == 0 && strings.Count(text, "(") != strings.Count(text, ")"):
		panic(r.fault(n, "YAML cuts this at its commas: write a pair as [a, b], or put the whole list in quotes"))
	case n.Style == 0 && strings.Contains(text, " for ") && strings.Contains(text, " in "):
		panic(r.fault(n, "YAML reads this as one name: put the whole list, with its brackets, in quotes"))
	case strings.EqualFold(text, "true"), strings.EqualFold(text, "false"):
		return strings.EqualFold(text, "true")
	}
	return integerOrSymbol(text, r.faulter(n))
}

func integerOrSymbol(text string, fault faulter) value {
	if digits := strings.TrimPrefix(strings.TrimPrefix(text, "+"), "-"); digits == "" || strings.Trim(digits, "0123456789") != "" {
		return symbol(text)
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n > encode.MaxMagnitude || n < -encode.MaxMagnitude {
		panic(fault("%.40s is too large: numbers are limited to 2^60", text))
	}
	return n
}
