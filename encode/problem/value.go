package problem

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode"
)

// value is what an expression comes to. It is one of
//
//	bool, int64, symbol                  a constant
//	condition, number, magnitude, choice something that depends on variables
//	*list, *table, slice                 a collection of values
type value any

// symbol is a value that is only a name, such as "late".
type symbol string

type condition struct{ encode.Constraint }

type number struct {
	encode.Int
	terms int // how many it has at most, which is what it costs to copy
}

// magnitude is the absolute value of a number. A comparison can use it as it
// is, so it gets no variable unless something else needs one.
type magnitude struct{ of number }

// choice is the member of a list at a position, from 0.
type choice struct {
	position encode.Int
	among    *list
}

// list is a set, a tuple or a row of data, in the order in which it was written.
type list struct {
	items     []value
	low, span int64         // without items, the span integers from low up
	positions map[value]int // by key, if the list was declared; otherwise it is searched
	isSet     bool          // it is known to have no member twice, and orders its symbols
}

// table is data that is looked up by key.
type table struct {
	keys    *list
	entries []value
}

// slice is what is left of an indexed variable once its first axes are fixed.
type slice struct {
	variable *variable
	axis     int // the next to be fixed
	offset   int // counts the combinations of the axes before it
}

func rangeOf(low, high int64) *list { return &list{low: low, span: max(high-low+1, 0)} }

func (l *list) size() int64 { return l.span + int64(len(l.items)) }

func (l *list) at(i int) value {
	if l.items != nil {
		return l.items[i]
	}
	return l.low + int64(i)
}

// tupleKey stands for a tuple of constants in a map.
type tupleKey string

// key returns a comparable value that is equal for equal constants, and
// nil for other values. As in a sum, true is 1.
func key(v value) value {
	switch v := v.(type) {
	case bool, int64:
		n, _ := asInteger(v)
		return n
	case symbol:
		return v
	case *list:
		return tupleKey(v.join(func(item value) string {
			part := fmt.Sprint(key(item))
			return fmt.Sprint(len(part), ":", part)
		}))
	}
	return nil
}

// find returns the first position of a constant in the list, or -1.
func (l *list) find(v value) int {
	wanted := key(v)
	if n, isNumber := wanted.(int64); isNumber && n >= l.low && n-l.low < min(l.span, maxMembers) {
		return int(n - l.low)
	}
	if l.positions != nil {
		return l.positions[wanted] - 1
	}
	for i, item := range l.items {
		if wanted != nil && key(item) == wanted {
			return i
		}
	}
	return -1
}

// index makes find fast, and returns a member that is listed twice, or nil.
func (l *list) index() (repeated value) {
	l.positions = make(map[value]int, len(l.items))
	for i, item := range l.items {
		if k := key(item); l.positions[k] == 0 {
			l.positions[k] = i + 1
		} else {
			repeated = item
		}
	}
	return repeated
}

// arity returns the length of the first member if that is a tuple, and otherwise 0.
func (l *list) arity() int {
	if len(l.items) > 0 {
		if tuple, ok := l.items[0].(*list); ok {
			return len(tuple.items)
		}
	}
	return 0
}

func (l *list) join(spell func(value) string) string {
	if l.items == nil {
		return fmt.Sprintf("%d..%d", l.low, l.low+l.span-1)
	}
	parts := make([]string, len(l.items))
	for i, item := range l.items {
		parts[i] = spell(item)
	}
	return strings.Join(parts, ",")
}

// String shows the list, or its start, in a message.
func (l *list) String() string {
	const shown = 8
	if l.items == nil {
		return l.join(label)
	}
	var parts []string
	for _, item := range l.items[:min(len(l.items), shown)] {
		parts = append(parts, label(item))
	}
	if len(l.items) > shown {
		parts = append(parts, "...")
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

// label returns a constant as the user writes it.
func label(v value) string {
	switch v := v.(type) {
	case symbol:
		return string(v)
	case int64:
		return strconv.FormatInt(v, 10)
	case bool:
		return strconv.FormatBool(v)
	case *list:
		return "(" + v.join(label) + ")"
	}
	return "?"
}

// describe names the kind of a value in a message.
func describe(v value) string {
	switch v := v.(type) {
	case bool, condition:
		return "a condition"
	case int64, number, magnitude:
		return "a number"
	case symbol:
		return fmt.Sprintf("the name %q", string(v))
	case choice:
		return "one of " + v.among.String()
	case slice:
		return "an indexed variable that lacks an index"
	}
	return "a set or table"
}

func isConstant(v value) bool {
	if l, ok := v.(*list); ok {
		for _, item := range l.items {
			if !isConstant(item) {
				return false
			}
		}
		return true
	}
	return key(v) != nil
}

func isCondition(v value) bool {
	switch v.(type) {
	case bool, condition:
		return true
	}
	return false
}

func isNamed(v value) bool {
	switch v.(type) {
	case symbol, choice:
		return true
	}
	return false
}

func isNumber(v value) bool {
	switch v.(type) {
	case int64, number, magnitude:
		return true
	}
	return false
}
