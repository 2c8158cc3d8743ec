package sheet

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"

	"github.com/cdcl/cdcl/encode/textio"
)

var (
	missingWord = textio.Pattern(`^(NA|N/A|n/a|NaN|nan|NULL|null|#N/A|#NV|#VALUE!|#DIV/0!|#REF!|#NAME\?|#NUM!)$`)
	// An amount has a sign, a currency, digits with marks between them, an exponent, and a unit.
	amountForm = textio.Pattern(`^([-+−(]?)\p{Sc}?[\s\x{A0}]?([-−]?)([\d.,](?:[\d.,'’ \x{A0}\x{202F}]*\d)?)([eE][-+]\d\d?)?[\s\x{A0}\x{202F}]?(%|\p{Sc})?([)-]?)$`)
	withPoint  = textio.Pattern(`^(\d*|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d+)?$`)
	withComma  = textio.Pattern(`^(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d+)?$`)
	groupMarks = strings.NewReplacer("’", "'", "\u00A0", " ", "\u202F", " ")

	yearFirst = textio.Pattern(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T](\d\d?:.*?)(?:\.0+)?Z?)?$`)
	yearLast  = textio.Pattern(`^(\d\d?)([-/.])(\d\d?)[-/.](\d{4}|\d\d)(?: (\d\d?:.*))?$`)
	valueForm = textio.Pattern(`^(?i)(-?\d+(\.\d+)?|true|false)$`)
	pointForm = textio.Pattern(`^\d{4}-\d\d-\d\d|^\d+:\d\d`)
)

// isValue reports whether a respelt text is data, and not a heading.
func isValue(text string) bool { return valueForm().MatchString(text) || pointForm().MatchString(text) }

// Decimal writes a number that may have an exponent without one.
func Decimal(text string) string {
	_, exponent, found := strings.Cut(strings.ToLower(text), "e")
	if !found || len(exponent) > 3 {
		return text
	}
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		return text
	}
	places, _ := r.FloatPrec()
	return r.FloatString(places)
}

// habits counts the cells that can be read only one way, by which the others are read.
type habits struct {
	point, comma         int
	dayFirst, monthFirst int
}

func (h *habits) learn(text string) {
	if m := amountForm().FindStringSubmatch(text); m != nil {
		digits := groupMarks.Replace(m[3])
		if point, comma := withPoint().MatchString(digits), withComma().MatchString(digits); point && !comma {
			h.point++
		} else if comma && !point {
			h.comma++
		}
	}
	if m := yearLast().FindStringSubmatch(text); m != nil && number(m[1]) > 12 {
		h.dayFirst++
	} else if m != nil && number(m[3]) > 12 {
		h.monthFirst++
	}
}

func number(digits string) int {
	n, _ := strconv.Atoi(digits) // the patterns let only a few digits through
	return n
}

// respell writes each cell as a problem file would.
func (s *Sheet) respell(rows [][]Cell, commaLikely bool) error {
	var h habits
	for _, row := range rows {
		for _, c := range row {
			if !c.typed {
				h.learn(c.Text)
			}
		}
	}
	warned, named := false, startWithCodes(rows)
	for _, row := range rows {
		for i, c := range row {
			if c.typed {
				continue
			}
			text, doubt := h.amount(c.Text, commaLikely)
			if doubt && !warned {
				warned = true
				s.warn(s.Errorf(c, "%s is read as %s: if that is wrong, save the numbers without marks between thousands", c.Text, text))
			}
			if text, doubt = h.date(text); doubt {
				return s.Errorf(c, "in %s, the day and the month could be either way round: save the dates as 2026-03-01", c.Text)
			}
			if row[i].Text = text; missingWord().MatchString(text) && (i > 0 || text != "NA" || !named) {
				row[i].Text = ""
			}
		}
	}
	for column := range rows[0] {
		markDashes(rows, column)
		dropZeros(rows, column)
		addMidnights(rows, column)
	}
	return nil
}

var code = textio.Pattern(`^[A-Z]{2,5}$`)

// startWithCodes reports whether each row after the first starts with a code of its
// own, such as EU. Among those, NA is a region or a country, and is not missing.
func startWithCodes(rows [][]Cell) bool {
	seen := map[string]bool{}
	for _, row := range rows[1:] {
		if !code().MatchString(row[0].Text) || seen[row[0].Text] {
			return false
		}
		seen[row[0].Text] = true
	}
	return len(seen) > 1
}

// markDashes takes a dash among numbers for a missing one.
func markDashes(rows [][]Cell, i int) {
	isDash := func(text string) bool { return text == "-" || text == "–" || text == "—" }
	isWord := func(row []Cell) bool { return row[i].Text != "" && !isDash(row[i].Text) && !isValue(row[i].Text) }
	if slices.ContainsFunc(rows[1:], isWord) || !slices.ContainsFunc(rows[1:], func(row []Cell) bool { return isValue(row[i].Text) }) {
		return
	}
	for _, row := range rows[1:] {
		if isDash(row[i].Text) {
			row[i].Text = ""
		}
	}
}

// dropZeros makes whole numbers of a column in which all end in ".0", as some programs write them.
func dropZeros(rows [][]Cell, i int) {
	if slices.ContainsFunc(rows, func(row []Cell) bool { return strings.Contains(strings.TrimSuffix(row[i].Text, ".0"), ".") }) {
		return
	}
	for _, row := range rows {
		if isValue(row[i].Text) {
			row[i].Text = strings.TrimSuffix(row[i].Text, ".0")
		}
	}
}

var dayForm = textio.Pattern(`^\d{4}-\d\d-\d\d( \d)?`)

// addMidnights gives a time to each date of a column in which some have one. Otherwise
// the difference of two midnights would be in days, and any other in minutes.
func addMidnights(rows [][]Cell, i int) {
	const dateLength = len(time.DateOnly)
	if !slices.ContainsFunc(rows, func(row []Cell) bool { return len(dayForm().FindString(row[i].Text)) > dateLength }) {
		return
	}
	for _, row := range rows {
		if len(row[i].Text) == dateLength && dayForm().MatchString(row[i].Text) {
			row[i].Text += " 00:00"
		}
	}
}

// amount respells a number, and returns any other text as it is. There is doubt
// about 1,200 and 1.200 unless other cells show which mark is the decimal one.
func (h habits) amount(text string, commaLikely bool) (_ string, doubt bool) {
	m := amountForm().FindStringSubmatch(width.Fold.String(text))
	if m == nil || (m[1] == "(") != (m[6] == ")") {
		return text, false
	}
	digits := groupMarks.Replace(m[3])
	point, comma := withPoint().MatchString(digits), withComma().MatchString(digits)
	if point && comma && strings.ContainsAny(digits, ".,") {
		if comma = h.comma > h.point; h.comma == h.point {
			comma = commaLikely && strings.Contains(digits, ",")
			doubt = commaLikely || strings.Contains(digits, ",")
		}
	}
	switch {
	case comma:
		digits = strings.NewReplacer(".", "", "'", "", " ", "", ",", ".").Replace(digits)
	case point:
		digits = strings.NewReplacer(",", "", "'", "", " ", "").Replace(digits)
	default:
		return text, false
	}
	if sign := m[1] + m[2] + m[6]; sign != "" && sign != "+" {
		digits = "-" + digits
	}
	if m[5] == "%" {
		return Decimal(digits + "e-2"), doubt
	}
	return Decimal(digits + m[4]), doubt
}

// date respells a date, and returns any other text as it is. With dots, the day comes first.
func (h habits) date(text string) (_ string, doubt bool) {
	var year, month, day, clock string
	if m := yearFirst().FindStringSubmatch(text); m != nil {
		year, month, day, clock = m[1], m[2], m[3], m[4]
	} else if m := yearLast().FindStringSubmatch(text); m != nil && (len(m[4]) == 4 || m[2] == "/" || len(m[1]+m[3]) == 4) {
		year, month, day, clock = "20"[:4-len(m[4])]+m[4], m[3], m[1], m[5]
		if h.monthFirst > 0 && h.dayFirst == 0 {
			month, day = day, month
		}
		doubt = m[2] != "." && number(day) != number(month) && (h.dayFirst > 0) == (h.monthFirst > 0)
	} else {
		return namedMonth(text), false
	}
	date := fmt.Sprintf("%s-%02d-%02d", year, number(month), number(day))
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		return text, doubt
	}
	if strings.Trim(clock, "0:") == "" && len(clock) != len("00:00") {
		return date, doubt
	}
	return date + " " + clock, doubt
}

func namedMonth(text string) string {
	if !strings.ContainsAny(text, "0123456789") {
		return text
	}
	for _, layout := range []string{"2-Jan-2006", "2-Jan-06", "2 Jan 2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006"} {
		if date, err := time.Parse(layout, text); err == nil {
			return date.Format(time.DateOnly)
		}
	}
	return text
}
