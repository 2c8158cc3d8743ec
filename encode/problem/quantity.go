package problem

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/textio"
)

// Decimals, times and dates are exact: each is an integer over a denominator.

// measure is what a number counts.
type measure uint8

const (
	plain    measure = iota
	minutes          // from midnight, or between two times
	days             // from 1970-01-01
	instants         // minutes from the start of that day
)

// unit says how to read an integer. The zero value is for whole numbers.
type unit struct {
	measure measure
	// points is how many times or dates were added up to make the number, less
	// those subtracted. It is 1 for a time or a date, and 0 for a difference.
	points int64
	// per is the denominator. It is 0 for whole numbers and dates, on which "/" rounds down.
	per int64
}

func (u unit) denominator() int64 { return max(u.per, 1) }

// quantity is a constant decimal, time or date: n/per, in lowest terms.
type quantity struct {
	unit
	n       int64
	text    string // how the file spelt it, or "" if it was worked out
	version bool   // it is ordered by its list, as names are
}

// fraction is the key of a number that is not whole.
type fraction struct{ n, per int64 }

const (
	minutesPerDay = 24 * 60
	secondsPerDay = 60 * minutesPerDay
)

// constant returns the value of an integer in a unit.
func (u unit) constant(n int64) value {
	if u == (unit{}) {
		return n
	}
	if u.per > 1 {
		common := gcd(n, u.per)
		n, u.per = n/common, u.per/common
	}
	return quantity{unit: u, n: n}
}

func gcd(m, n int64) int64 {
	for n != 0 {
		m, n = n, m%n
	}
	return max(m, -m)
}

func floorDiv(m, n int64) int64 { return (m - (m%n+n)%n) / n }

// times multiplies two constants, and fails past the limit.
func times(m, n int64, fault faulter) int64 {
	if m != 0 && (m*n/m != n || m*n > encode.MaxMagnitude || m*n < -encode.MaxMagnitude) {
		panic(fault(tooLarge))
	}
	return m * n
}

const tooLarge = "the result is too large: numbers are limited to 2^60, and so are decimals without their point, which round(x, 2) shortens"

var (
	decimalForm = textio.Pattern(`^[+-]?\d*\.(\d+)$`)
	clockForm   = textio.Pattern(`^(\d{1,4}):([0-5]\d)(?::([0-5]\d))?(?: ?([AaPp])[Mm])?$`)
	dateForm    = textio.Pattern(`^(\d{4}-\d\d?-\d\d?)(?:[T ](.+?)Z?)?$`)
)

// parseQuantity reads a decimal, a time, a date, or a date with a time. Its unit
// is not reduced, so it tells how finely the text was written.
func parseQuantity(text string) (q quantity, ok bool) {
	if text == "" || text[0] > '9' {
		return q, false
	}
	q.text = text
	if m := decimalForm().FindStringSubmatch(text); m != nil {
		n, err := strconv.ParseInt(strings.Replace(text, ".", "", 1), 10, 64)
		q.n, q.per = n, 1
		for range min(len(m[1]), 18) {
			q.per *= 10
		}
		return q, err == nil && len(m[1]) <= 18 && max(n, -n) <= encode.MaxMagnitude
	}
	if m := clockForm().FindStringSubmatch(text); m != nil {
		field := func(i int) int64 { n, _ := strconv.ParseInt(m[i], 10, 64); return n } // 0 if it is absent
		hour := field(1)
		if m[4] != "" {
			hour = hour%12 + 12*int64(strings.Count(strings.ToLower(m[4]), "p"))
		}
		if q.unit, q.n = (unit{minutes, 1, 1}), 60*hour+field(2); m[3] != "" {
			q.per, q.n = 60, 60*q.n+field(3)
		}
		return q, m[4] == "" || field(1) <= 12
	}
	m := dateForm().FindStringSubmatch(text)
	if m == nil {
		return q, false
	}
	date, err := time.Parse("2006-1-2", m[1])
	if q.unit, q.n = (unit{days, 1, 0}), date.Unix()/secondsPerDay; m[2] == "" {
		return q, err == nil
	}
	clock, ok := parseQuantity(m[2])
	q.unit, q.n = unit{instants, 1, clock.per}, q.n*minutesPerDay*clock.per+clock.n
	return q, ok && err == nil && clock.measure == minutes
}

func (q quantity) reduced() quantity {
	r := q.constant(q.n).(quantity)
	r.text = q.text
	return r
}

func (q quantity) rat() *big.Rat { return big.NewRat(q.n, q.denominator()) }

// date returns the day on which a date or an instant falls.
func (q quantity) date() time.Time {
	day := floorDiv(q.n, q.denominator())
	if q.measure == instants {
		day = floorDiv(day, minutesPerDay)
	}
	return time.Unix(day*secondsPerDay, 0).UTC()
}

// isDated reports whether the number is a date, with or without a time.
func (u unit) isDated() bool { return u.measure >= days && u.points == 1 }

// isPoint reports whether the number is written as a time or a date.
func (u unit) isPoint() bool { return u.isDated() || u.measure == minutes && u.points > 0 }

func (q quantity) String() string {
	switch {
	case q.text != "":
		return q.text
	case !q.isPoint() || 60%q.denominator() != 0:
		return q.digits()
	case q.measure == days:
		return q.date().Format(time.DateOnly)
	}
	prefix, n := "", q.n
	if q.measure == instants {
		prefix, n = q.date().Format(time.DateOnly)+" ", n-q.date().Unix()/60*q.per
	} else if n < 0 {
		prefix, n = "-", -n
	}
	text := fmt.Sprintf("%s%02d:%02d", prefix, n/q.per/60, n/q.per%60)
	if q.per > 1 {
		text += fmt.Sprintf(":%02d", n%q.per*(60/q.per))
	}
	return text
}

// shownPlaces is how many decimals are written of a fraction that has no last one.
const shownPlaces = 12

// digits writes the number as a decimal.
func (q quantity) digits() string {
	places, exact := q.rat().FloatPrec()
	if !exact {
		places = shownPlaces
	}
	return q.rat().FloatString(places)
}

// describe names the kind of a number in a message.
func (u unit) describe() string {
	switch {
	case u.measure == minutes && u.points != 0:
		return "a time"
	case u.measure == days:
		return "a date"
	case u.measure == instants:
		return "a date with a time"
	}
	return "a number"
}
