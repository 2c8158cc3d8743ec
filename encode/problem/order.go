package problem

import (
	"cmp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/encode/textio"
)

// 1.10 may be a number, which is below 1.9, or a version, which is above it. This
// file tells which from the list that it is in, and holds the order of names.

var (
	dotted      = textio.Pattern(`^\d+(\.\d+)*$`)
	release     = textio.Pattern(`^v?\d+\.\d+[.+a-z-]`) // 1.2.0 and 1.0-beta are no numbers
	paddedMinor = textio.Pattern(`\.\d+0$`)
)

// compareVersions compares dotted numbers part by part.
func compareVersions(a, b string) int {
	return slices.CompareFunc(strings.Split(a, "."), strings.Split(b, "."), func(m, n string) int {
		m, n = strings.TrimLeft(m, "0"), strings.TrimLeft(n, "0")
		return cmp.Or(cmp.Compare(len(m), len(n)), cmp.Compare(m, n))
	})
}

func compareNumerals(a, b string) int {
	parse := func(text string) quantity {
		if !strings.ContainsAny(text, ".:") {
			text += ".0"
		}
		q, _ := parseQuantity(text)
		return q
	}
	return parse(a).rat().Cmp(parse(b).rat())
}

// The warnings for lists whose order is open.
const (
	takenAsVersions = "%s and %s are taken as versions, in the order of their list: if they are numbers, give all of the list " +
		"the same number of decimals, and if they are versions, put them in quotes"
	takenAsNumbers = "%s and %s are taken as numbers, not in the order of their list: if they are versions, list them oldest first, " +
		"and if they are numbers, give all of the list the same number of decimals"
	takenByClock = "%s and %s are taken in the order of the clock, not of their list: write a time after midnight as 24:00 and on"
	takenByList  = "%s and %s are taken in the order of their list, and in sums by the clock: write a time after noon as 13:00 and on, " +
		"and one after midnight as 24:00 and on"
)

// classify looks at the scalars of one list, or the keys of one mapping. Where
// they make a set, a doubt is settled for the order of the list, and otherwise for numbers.
func (r *reader) classify(nodes []*yaml.Node, isSet bool) {
	var numerals []string
	var previous quantity
	quoted, releases := true, false
	for _, n := range nodes {
		releases = releases || release().MatchString(n.Value)
		if len(n.Value) <= 18 && dotted().MatchString(n.Value) && strings.Count(n.Value, ".") < 2 {
			numerals, quoted = append(numerals, n.Value), quoted && n.Style != 0
		}
		if q, ok := parseQuantity(n.Value); ok && q.measure == minutes && isSet {
			if evening := previous.n/previous.denominator() >= 18*60; evening && q.n/q.per <= 6*60 {
				r.doubts[previous.text], r.doubts[q.text] = takenByClock, takenByClock
			}
			previous = q
		}
	}
	if isSet && goesRoundTheClock(nodes) {
		for _, n := range nodes {
			r.versions[n.Value], r.doubts[n.Value] = true, takenByList
		}
	}
	if !slices.ContainsFunc(numerals, func(text string) bool { return strings.Contains(text, ".") }) {
		return
	}
	oldestFirst := slices.IsSortedFunc(numerals, compareVersions)
	if !isSet && !oldestFirst && !releases {
		return
	}
	byNumber := slices.SortedStableFunc(slices.Values(numerals), compareNumerals)
	inOrder, twins := slices.Equal(numerals, byNumber), respelt(byNumber)
	evident := releases || isSet && twins != nil || oldestFirst && !inOrder && (quoted && isSet || countsPastNine(numerals))
	for _, text := range numerals {
		switch {
		case evident:
			r.versions[text], r.names[text] = true, r.names[text] || paddedMinor().MatchString(text) || slices.Contains(twins, text)
		case inOrder:
		case isSet && oldestFirst:
			r.versions[text], r.doubts[text] = true, takenAsVersions
		case r.doubts[text] == "" && !slices.IsSortedFunc(byNumber, compareVersions) && (isSet || slices.ContainsFunc(numerals, paddedMinor().MatchString)):
			r.doubts[text] = takenAsNumbers
		}
	}
}

// goesRoundTheClock reports whether times rise, but for one short step past midnight or, on a clock of 12 hours, past noon.
func goesRoundTheClock(nodes []*yaml.Node) bool {
	const longestStep = 4 * 60
	var clock []int64
	for _, n := range nodes {
		q, ok := parseQuantity(n.Value)
		if !ok || q.measure != minutes {
			return false
		}
		clock = append(clock, q.n/q.per)
	}
	turn := 1
	for turn < len(clock) && clock[turn-1] < clock[turn] {
		turn++
	}
	if turn >= len(clock) || !slices.IsSorted(clock[turn:]) || clock[len(clock)-1] >= clock[0] {
		return false
	}
	dial := int64(minutesPerDay)
	if clock[turn-1] < 13*60 && nodes[turn].Value[0] != '0' {
		dial /= 2
	}
	return clock[turn]+dial-clock[turn-1] <= longestStep
}

// respelt returns the longer of each two sorted numerals that are one number, as 1.1 and 1.10.
func respelt(sorted []string) (longer []string) {
	for i := 1; i < len(sorted); i++ {
		if a, b := sorted[i-1], sorted[i]; a != b && compareNumerals(a, b) == 0 {
			longer = append(longer, slices.MaxFunc([]string{a, b}, func(a, b string) int { return len(a) - len(b) }))
		}
	}
	return longer
}

// countsPastNine reports whether a list goes from x.9 straight to x.10, as only versions do.
func countsPastNine(numerals []string) bool {
	for i := 1; i < len(numerals); i++ {
		if major, ok := strings.CutSuffix(numerals[i-1], ".9"); ok && numerals[i] == major+".10" {
			return true
		}
	}
	return false
}

// spelling returns the text under which a constant was listed, or "".
func spelling(v value) symbol {
	switch v := v.(type) {
	case symbol:
		return v
	case quantity:
		return symbol(v.text)
	}
	return ""
}

// byNumber reports whether a value is ordered as a number, beyond doubt.
func (f *File) byNumber(v value) bool {
	switch v := v.(type) {
	case symbol:
		return false
	case quantity:
		return !v.version && f.doubts[v.text] == ""
	case choice:
		return !slices.ContainsFunc(v.among.items, func(member value) bool { return !f.byNumber(member) })
	}
	return true
}

// inOrder returns whether x comes no later than y. Names are in the order of the
// compared variable's list if it holds both, or else of the longest that does.
func (ev *evaluator) inOrder(e *expr, x, y value) value {
	if c, ok := x.(choice); ok {
		return ev.cases(e, c, func(member value) value { return ev.inOrder(e, member, y) })
	}
	if c, ok := y.(choice); ok {
		return ev.cases(e, c, func(member value) value { return ev.inOrder(e, x, member) })
	}
	numeric := isNumeric(x) && isNumeric(y)
	if numeric && (spelling(x) == "" || spelling(y) == "") {
		return ev.numberAtMost(e, x, y)
	}
	holdsBoth := func(l *list) bool { return l != nil && l.find(x) >= 0 && l.find(y) >= 0 }
	own, holders := e.order, ev.holders[cmp.Or(spelling(x), spelling(y))]
	if !holdsBoth(own) {
		own = nil
		if i := slices.IndexFunc(holders, holdsBoth); i >= 0 {
			own = holders[i]
		}
	}
	a, b := string(spelling(x)), string(spelling(y))
	doubt := cmp.Or(ev.doubts[a], ev.doubts[b])
	switch {
	case own != nil && numeric:
		listed, byNumber := own.find(x) <= own.find(y), ev.numberAtMost(e, x, y)
		if doubt != "" && listed != byNumber {
			ev.warn(e.fault(doubt, a, b))
		}
		if isNamed(x) && isNamed(y) {
			return listed
		}
		return byNumber
	case own != nil:
		return own.find(x) <= own.find(y)
	case doubt == "" && (isNamed(x) || isNamed(y)) && dotted().MatchString(a) && dotted().MatchString(b):
		return compareVersions(a, b) <= 0
	case numeric:
		return ev.numberAtMost(e, x, y)
	case isMissing(x) || isMissing(y):
		panic(ev.incomparable(e, x, y))
	}
	panic(e.fault("cannot tell the order of %s and %s: no list holds both%s", describeConstant(x), describeConstant(y), cmp.Or(misspelt(x), misspelt(y))))
}

func describeConstant(v value) string {
	if isConstant(v) {
		return label(v)
	}
	return describe(v)
}

// fewSlots is the most that may be added to a listed time to mean places, since nobody means so few minutes.
const fewSlots = 4

// neighbour returns the member of a set that comes some places after another, as
// in mon + 1. It returns nil if the items are to be added as numbers.
func (ev *evaluator) neighbour(e *expr, items []item) value {
	first := items[0].value
	if c, ok := first.(choice); ok && len(items) == 2 {
		q, _ := asQuantity(c.among.at(0))
		if n, ok := items[1].value.(int64); ok && q.measure == minutes && n != 0 && max(n, -n) <= fewSlots && !items[1].from.needs().varies {
			ev.warn(e.fault("%+d counts minutes here: write them as a time, as in 0:01, or go along the set with position(...)", n))
		}
	}
	holders := ev.holders[spelling(first)]
	if len(holders) == 0 || isNumeric(first) && (!holders[0].isSet || e.needs().varies) {
		return nil
	}
	distance, ok := ev.sum(e, items[1:]).(int64)
	if !ok {
		return nil
	}
	home, cure := holders[0], ""
	position := int64(home.find(first)) + distance
	q, numeric := asQuantity(first)
	if numeric {
		cure = "; to add a number, write it with a point, as in 1.0"
		if q.measure == minutes {
			cure = "; to add minutes, write them as a time, as in 0:30"
		}
	}
	if position < 0 || position >= home.size() {
		panic(e.fault(`%s%+d is outside %v: leave it out with "if" in the loop%s`, label(first), distance, home, cure))
	}
	next := home.at(int(position))
	if numeric && key(next) != key(ev.sum(e, items)) && (q.measure != minutes || max(distance, -distance) > fewSlots) {
		ev.warn(e.fault("%s%+d moves along its set, to %s%s", label(first), distance, label(next), cure))
	}
	return next
}

// position returns a name's place, from 1, in the longest set that holds it. So
// it does not depend on how the name was reached.
func (ev *evaluator) position(e *expr) value {
	return ev.each(item{value: ev.eval(e.args[0]), from: e.args[0]}, func(v value) value {
		holders := ev.holders[spelling(v)]
		if len(holders) == 0 {
			panic(ev.mismatch(e.args[0], "a name from a listed set", v))
		}
		return int64(holders[0].find(v) + 1)
	})
}
