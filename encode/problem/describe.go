package problem

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cdcl/cdcl/encode/textio"
)

// This file has the parts of messages that say what a value is, and what to do about it.

// describe names the kind of a value in a message.
func describe(v value) string {
	switch v := v.(type) {
	case bool, condition:
		return "a condition"
	case int64, magnitude:
		return "a number"
	case quantity:
		return v.describe()
	case number:
		return v.describe()
	case missing:
		return "missing, at " + v.place
	case symbol:
		return fmt.Sprintf("the name %q", string(v))
	case choice:
		return "one of " + v.among.String()
	case slice:
		return "an indexed variable that lacks an index"
	}
	return "a set or table"
}

// cure returns the end of a message, which says what to do about a value that is no number.
func cure(v value) string {
	switch v := v.(type) {
	case missing:
		return ": leave it out with missing(...), or give it a value with default(..., 0)"
	case choice:
		if i := slices.IndexFunc(v.among.items, func(member value) bool { return !isNumeric(member) }); i >= 0 {
			return cure(v.among.items[i])
		}
	case symbol:
		return cmp.Or(misspelt(v), ": to give names numbers, look them up in a table of data")
	}
	return ""
}

var (
	nearDate   = textio.Pattern(`^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}`)
	nearTime   = textio.Pattern(`(?i)^\d\d?(:\d|h\d| ?[ap]m$)`)
	nearNumber = textio.Pattern(`^[^\pL\d]{0,2}\d[\d.,'_ ]*([eE]\d+|\D{0,4})$`)
)

// misspelt returns the end of a message, if a name was likely meant as a number, a time or a date.
func misspelt(v value) string {
	switch s, _ := v.(symbol); {
	case isNumeric(s):
	case nearDate().MatchString(string(s)):
		return ": write a date as 2026-03-01, and a day that exists"
	case nearTime().MatchString(string(s)):
		return ": write a time as 09:30"
	case nearNumber().MatchString(string(s)):
		return `: write a number as 1200.5, with no commas or units, and a product with "*"`
	}
	return ""
}
