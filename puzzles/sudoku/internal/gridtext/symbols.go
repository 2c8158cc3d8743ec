package gridtext

import (
	"fmt"
	"slices"
	"strings"
)

// alphabet lists the marks of the values 1, 2, 3…, with letters in upper case.
type alphabet []mark

// ParseSymbols reads a list of symbols: characters, or words between commas or
// spaces, with ranges such as 0-9A-F. Ranges may pass from 9 to A, as in 1-G.
func ParseSymbols(spec string) ([]string, error) {
	spec = Plain(spec)
	cells := splitChars(spec, "")
	if strings.ContainsAny(spec, ", ") {
		cells = splitWords(spec, ", ")
	} else if from, to, ok := strings.Cut(spec, "-"); ok && markOfWord(from) >= 0 && markOfWord(to) > 9 && !markOfWord(to).isLetter() {
		cells = []cell{{mark: markOfWord(from)}, {mark: -'-'}, {mark: markOfWord(to)}}
	}
	var marks alphabet
	for i, c := range cells {
		switch {
		case c.mark >= 0:
			marks = append(marks, c.mark)
		case c.mark == -'-' && i > 0 && i+1 < len(cells) && 0 <= cells[i-1].mark && cells[i-1].mark < cells[i+1].mark:
			marks = append(marks, between(cells[i-1].mark, cells[i+1].mark)...)
		default:
			return nil, fmt.Errorf("%q cannot be a symbol: use digits, letters, or a range such as 1-G", spec[c.start:c.end])
		}
	}
	if len(marks) < MinSide || len(marks) > MaxSide {
		return nil, fmt.Errorf("a sudoku has %d to %d symbols, and %q is not that many", MinSide, MaxSide, spec)
	}
	symbols := make([]string, len(marks))
	for i, m := range marks {
		if slices.ContainsFunc(marks[:i], func(o mark) bool { return o.folded() == m.folded() }) {
			return nil, fmt.Errorf("the symbol %v is listed twice", m)
		}
		symbols[i] = m.String()
	}
	return symbols, nil
}

// between returns the marks strictly between two, stopping once they are too many.
func between(from, to mark) (marks []mark) {
	for m := from; len(marks) <= MaxSide; marks = append(marks, m) {
		if m++; m == 10 && to.isLetter() {
			m = to - to.folded() + letterBase + 'A'
		}
		if m >= to {
			break
		}
	}
	return marks
}

// census is what a grid's cells hold.
type census struct {
	side    int
	numbers [letterBase]int
	letters map[mark]int // in upper case
	lower   bool         // some letter is in lower case
	blanks  bool         // there is a mark that can only be a blank
}

func takeCensus(side int, marks []mark) *census {
	c := &census{side: side}
	for _, m := range marks {
		switch {
		case m.isLetter():
			if c.letters == nil {
				c.letters = map[mark]int{}
			}
			c.letters[m.folded()]++
			c.lower = c.lower || m != m.folded()
		case m >= 0:
			c.numbers[m]++
		default:
			c.blanks = true
		}
	}
	return c
}

func (c *census) count(m mark) int {
	if m.isLetter() {
		return c.letters[m]
	}
	return c.numbers[m]
}

// digitClues returns how many cells hold a number other than 0.
func (c *census) digitClues() (n int) {
	for _, count := range c.numbers[1:] {
		n += count
	}
	return n
}

// blankLetter returns the letter that stands for a blank, or garbage: x or o
// among digits, or any letter that is too frequent to be a symbol.
func (c *census) blankLetter() mark {
	best, most := garbage, c.side
	for m, n := range c.letters {
		if n > most || n == most && best != garbage && m < best {
			best, most = m, n
		}
	}
	if best == garbage && len(c.letters) == 1 && c.side <= 9 && !c.blanks && c.numbers[0] == 0 && c.digitClues() > 0 {
		for _, m := range []mark{letterBase + 'X', letterBase + 'O'} {
			if c.letters[m] > 0 {
				return m
			}
		}
	}
	return best
}

// sequence returns n marks counting up from first. With letters, A follows 9.
func sequence(first mark, n int, letters bool) alphabet {
	marks := make(alphabet, n)
	for i := range marks {
		marks[i] = first + mark(i)
		if letters && !first.isLetter() && marks[i] > 9 {
			marks[i] += letterBase + 'A' - 10
		}
	}
	return marks
}

// guess returns the grid's alphabet, and a doubt if another would fit as well.
// It is nil if the symbols are letters that fit no rule.
func (c *census) guess(marks []mark, narrow bool) (symbols alphabet, doubt string) {
	letterClues := 0
	for _, n := range c.letters {
		letterClues += n
	}
	digits := c.digitClues()
	if letterClues > 0 && (digits == 0 || 8*digits < letterClues) {
		return c.guessLetters(), ""
	}
	letters := c.side > 9 && letterClues > 0 && c.numbers[10]+c.numbers[11]+c.numbers[12] == 0 || c.side == 10 && narrow && c.numbers[0] > 0 && c.blanks
	fromOne, fromZero := sequence(1, c.side, letters), sequence(0, c.side, letters)
	usesTop := c.count(fromOne[c.side-1]) > 0
	zeroIsClue := c.numbers[0] > 0 && (c.blanks || c.numbers[0] == c.side) && !repeats(marks, c.side, func(m mark) bool { return m == 0 })
	switch {
	case zeroIsClue && !usesTop && c.side <= 9:
		return fromZero, fmt.Sprintf("0 is read as a symbol, since %d does not occur and 0 is never twice in a line; --symbols settles it", c.side)
	case zeroIsClue && !usesTop, letters && c.side == MaxSide && c.numbers[0] == 0:
		return fromZero, ""
	case zeroIsClue && c.blanks:
		return fromOne, fmt.Sprintf("0 is read as a blank, since %v occurs, though the grid has other blanks too; --symbols settles it", fromOne[c.side-1])
	case !letters && c.side >= 15 && digits >= 3*c.side && slices.Max(c.numbers[10:]) == 0:
		return fromOne, fmt.Sprintf("no clue is above 9, so these may be overlapping 9×9 grids, which are not supported; they are read as one %d×%[1]d grid", c.side)
	case letters && !usesTop && c.numbers[0] == 0:
		return fromOne, fmt.Sprintf("neither 0 nor %v occurs, and the missing symbol is taken to be %[1]v; --symbols settles it", fromOne[c.side-1])
	}
	return fromOne, ""
}

// guessLetters returns A, B, C…, or else the letters used if they are just enough.
func (c *census) guessLetters() alphabet {
	var used alphabet
	for m := range c.letters {
		used = append(used, m)
	}
	slices.Sort(used)
	fromA := sequence(letterBase+'A', c.side, true)
	strays := 0
	for _, m := range used {
		if !slices.Contains(fromA, m) {
			strays += c.letters[m]
		}
	}
	switch {
	case len(used) == c.side:
		return used
	case c.side <= 26 && strays <= 1:
		return fromA
	}
	return nil
}

// repeats reports whether a mark that passes the test is twice in a row or a column.
func repeats(marks []mark, side int, test func(mark) bool) bool {
	for i, m := range marks {
		if !test(m) {
			continue
		}
		for k := range side {
			inRow, inColumn := i-i%side+k, k*side+i%side
			if inRow != i && marks[inRow] == m || inColumn != i && marks[inColumn] == m {
				return true
			}
		}
	}
	return false
}

// names returns the symbols as they are written, or nil for plain numbers from 1.
func (a alphabet) names(lower bool) []string {
	if a[0] == 1 && a[len(a)-1] == mark(len(a)) && slices.IsSorted(a) {
		return nil
	}
	names := make([]string, len(a))
	for i, m := range a {
		if names[i] = m.String(); lower {
			names[i] = strings.ToLower(names[i])
		}
	}
	return names
}
