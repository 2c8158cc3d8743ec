package problem

import (
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/tseitin/syntax"
)

// Whether "/" is exact or rounds down is settled once for each place where it is
// written. Among prices such as 2.15 and 3, the 3 is not divided another way, and
// a solution is checked by the same rule as it was encoded.

// division settles how a "/" behaves.
func (t *translator) division(e *expr) {
	if slashedDate().MatchString(e.text()) {
		panic(e.fault("%s is a division: write a date as 2026-03-01", e.text()))
	}
	e.rounds = t.tree.Operator(e.node) != "/"
	e.exact = !e.rounds && slices.ContainsFunc(e.args, t.r.mayHoldFraction)
	// Arithmetic on loop variables alone, such as (row - 1) / 3, means to round.
	needs := e.needs()
	e.losesFractions = !e.rounds && !needs.varies && (needs.slots == 0 || e.looksUp())
}

var slashedDate = textio.Pattern(`^(\d\d?/\d\d?/(19|20)\d\d|(19|20)\d\d/0\d/\d\d)$`)

func (e *expr) looksUp() bool {
	return e.op == syntax.Index || slices.ContainsFunc(e.args, (*expr).looksUp)
}

func (r *reader) mayHoldFraction(e *expr) bool { return holdsFraction(r.sample(e)) }

// samples stands for any one of several values.
type samples []value

func holdsFraction(v value) bool {
	switch v := v.(type) {
	case quantity:
		return v.per != 0
	case symbol:
		return strings.Contains(string(v), ".") && isNumeric(v)
	case samples:
		return slices.ContainsFunc(v, holdsFraction)
	case *table:
		return holdsFraction(samples(v.entries))
	case *list:
		return v.unit.per != 0 || holdsFraction(samples(v.items))
	}
	return false
}

// sample returns values that stand for all that e may come to. They are only
// right about their shape, and about whether they hold fractions.
func (r *reader) sample(e *expr) value {
	if e == nil {
		return nil
	}
	s, known := r.samples[e]
	if !known {
		r.samples[e] = nil // a definition may use itself
		s = r.newSample(e)
		r.samples[e] = s
	}
	return s
}

func (r *reader) newSample(e *expr) value {
	switch {
	case e.op == literalOp:
		return e.literal
	case e.op == variableOp && e.variable.domain != nil:
		return membersOf(e.variable.domain)
	case e.op == variableOp:
		return r.sample(e.variable.formula)
	case e.op == loopOp && e.origin.part == 0:
		return membersOf(r.sample(e.origin.set))
	case e.op == loopOp:
		return entriesOf(membersOf(r.sample(e.origin.set)), int64(e.origin.part))
	case e.op == syntax.Index:
		s := r.sample(e.args[0])
		for _, index := range e.args[1:] {
			s = entriesOf(s, index.literal)
		}
		return s
	case e.isCondition(), e.rounds, e.op == syntax.Call && e.function.isWhole(len(e.args)):
		return nil
	case e.function == keysFunction:
		return membersOf(r.sample(e.args[0]))
	case e.function == roundFunction:
		return quantity{unit: unit{per: 1}}
	}
	parts := make(samples, len(e.args))
	for i, arg := range e.args {
		parts[i] = r.sample(arg)
	}
	if e.op == syntax.List && e.loops == nil {
		return &list{items: parts}
	}
	if e.op == syntax.List {
		return &list{items: []value{parts}}
	}
	return parts
}

// membersOf samples what a loop goes through.
func membersOf(v value) value {
	switch v := v.(type) {
	case samples:
		return mapSamples(v, membersOf)
	case *table:
		return membersOf(v.keys)
	case *list:
		return entriesOf(v, nil)
	}
	return v
}

// entriesOf samples what an index gives. The index is nil if it is not known.
func entriesOf(v, index value) value {
	at := -1
	if keys := keysOf(v); keys != nil && index != nil {
		at = keys.find(index)
	}
	switch v := v.(type) {
	case samples:
		return mapSamples(v, func(v value) value { return entriesOf(v, index) })
	case *table:
		if at >= 0 {
			return v.entries[at]
		}
		if v.heading != nil && v.heading == index {
			return v.name
		}
		return samples(v.entries)
	case *list:
		if at >= 0 || v.items == nil {
			return v.at(max(at, 0))
		}
		return samples(v.items)
	}
	return v
}

func mapSamples(values samples, f func(value) value) samples {
	mapped := make(samples, len(values))
	for i, v := range values {
		mapped[i] = f(v)
	}
	return mapped
}
