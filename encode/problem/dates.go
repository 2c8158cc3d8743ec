package problem

import (
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/tseitin/syntax"
)

// weekdays returns the values of weekday(d).
func weekdays() *list {
	return &list{items: []value{symbol("mon"), symbol("tue"), symbol("wed"), symbol("thu"), symbol("fri"), symbol("sat"), symbol("sun")}}
}

// callsWeekday finds the files in which the days of the week are names without being listed.
var callsWeekday = textio.Pattern(`(?i)week_?day\s*\(`)

// datePart is weekday, week and month.
func (ev *evaluator) datePart(e *expr) value {
	names := weekdays()
	return ev.each(item{value: ev.eval(e.args[0]), from: e.args[0]}, func(v value) value {
		q, _ := v.(quantity)
		if !q.isDated() {
			panic(ev.mismatch(e.args[0], "a date, such as 2026-03-01", v))
		}
		switch e.function {
		case weekFunction:
			_, week := q.date().ISOWeek()
			return int64(week)
		case monthFunction:
			return int64(q.date().Month())
		}
		return names.at((int(q.date().Weekday()) + 6) % 7)
	})
}

// checkWeekdays refuses to compare weekday(d) with a name such as Saturday, which it never is.
func checkWeekdays(comparison *expr) {
	if !slices.ContainsFunc(comparison.args, func(e *expr) bool { return e.function == weekdayFunction }) {
		return
	}
	others := comparison.args
	if last := others[1]; last.op == syntax.List {
		others = last.args
	}
	for _, e := range others {
		values := []value{e.literal}
		if l, ok := e.literal.(*list); ok {
			values = l.items
		}
		for _, v := range values {
			if isScalar(v) && isConstant(v) && weekdays().find(v) < 0 {
				panic(e.fault("a weekday is one of %v, and never %s", weekdays(), label(v)))
			}
		}
	}
}

// checkMidnight warns of "end[s] - start[s]" where the end is on the next day. Both
// sides must look up the same loop variables, and they must be different items of data.
func (ev *evaluator) checkMidnight(e *expr, items []item) {
	end, isKnown := items[0].value.(quantity)
	if !isKnown || end.measure != minutes || end.points != 1 || len(items) != 2 || e.args[1].op != syntax.Negate {
		return
	}
	negated, _ := items[1].value.(quantity)
	start := quantity{unit: unit{minutes, 1, negated.per}, n: -negated.n}
	left, right := e.args[0], e.args[1].args[0]
	if negated.measure != minutes || left.op != syntax.Index || right.op != syntax.Index || left.needs() != right.needs() || left.needs().varies {
		return
	}
	// The gap from one shift to the next may well be negative, as in start[s + 1] - end[s].
	if end.rat().Cmp(start.rat()) < 0 && !strings.ContainsAny(left.text()+right.text(), "+-") {
		ev.warn(e.fault("%v - %v is negative: write a time after midnight as 24:00 and on, or take the difference %% 24:00", end, start))
	}
}

// span is "from..to", and range(from, to, step). Without a step, it goes by
// days, by minutes, or by the last decimal place that either end spells.
func (ev *evaluator) span(e *expr) *list {
	values := make([]value, len(e.args))
	for i, arg := range e.args {
		values[i] = ev.eval(arg)
		if !isConstant(values[i]) || !isNumeric(values[i]) && !isCondition(values[i]) {
			panic(ev.mismatch(arg, "a number that depends on no variable", values[i]))
		}
	}
	l := ev.between(e, values)
	if l.size() == 0 && e.needs().slots == 0 {
		cure := "put the lower end first"
		if l.unit.measure == minutes {
			cure += ", and write a time after midnight as 24:00 and on"
		}
		ev.warn(e.fault("%s..%s is empty, so every rule over it holds: %s", label(values[0]), label(values[1]), cure))
	}
	return l
}

func (ev *evaluator) between(e *expr, values []value) *list {
	low, wholeLow := asInteger(values[0])
	high, wholeHigh := asInteger(values[1])
	if wholeLow && wholeHigh && len(values) == 2 {
		return rangeOf(low, high)
	}
	ev.checkComparable(e, ev.asNumber(values[0], e), ev.asNumber(values[1], e))
	ends := slices.Clone(values)
	for i, v := range values[:2] {
		if q, ok := parseQuantity(string(spelling(v))); ok {
			ends[i] = q
		}
	}
	ints, u := ev.alignConstants(e, ends...)
	l := rangeOf(ints[0], ints[1])
	if l.unit = u; len(values) == 2 {
		return l
	}
	if ints[2] < 1 {
		panic(e.args[2].fault("a step must be positive"))
	}
	stepped := &list{items: []value{}}
	for i := range enumerable(rangeOf(0, floorDiv(l.span-1, ints[2])), e.fault).size() {
		ev.spend(itemSteps, e.fault)
		stepped.items = append(stepped.items, l.unit.constant(l.low+i*ints[2]))
	}
	return stepped
}
