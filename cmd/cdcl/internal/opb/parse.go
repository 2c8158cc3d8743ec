package opb

import (
	"context"
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/encode/textio"
)

// maxDigits is the length of the longest number.
const maxDigits = 10_000

// header matches the comment that counts a file's parts.
var header = textio.Pattern(`^\s*\*\s*#variable=\s*(\d{1,18})\s+#constraint=\s*(\d{1,18})`)

// parser reads statements. After the first fault it is at the end of the text.
type parser struct {
	*File
	pos     int
	err     error
	numbers map[string]cnf.Lit // of the variables, in the order of their first use
	order   []string
	small   map[string]*big.Int // so that the many equal weights share one number
	soft    bool
}

// Parse reads a file. Its errors and warnings call the text by the given name.
func Parse(ctx context.Context, name, text string, warn func(error)) (*File, error) {
	p := parser{File: &File{name: name, text: text}, numbers: map[string]cnf.Lit{}, small: map[string]*big.Int{}}
	for p.skipComments(); p.pos < len(text); p.skipComments() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.statement()
	}
	counts := header().FindStringSubmatch(text)
	if counts == nil && !p.optimize && len(p.constraints) == 0 {
		p.fail(`there is no constraint, such as "+1 x1 +2 x2 >= 2 ;"`)
	}
	if p.err != nil {
		return nil, p.err
	}
	p.renumber()
	if counts != nil {
		p.compareWithHeader(counts[1], counts[2], warn)
	}
	return p.File, nil
}

func (p *parser) compareWithHeader(variables, constraints string, warn func(error)) {
	switch declared, _ := strconv.Atoi(variables); {
	case declared < p.numVars || declared > encode.MaxVariables || p.names != nil && declared > p.numVars:
		warn(textio.Errorf(p.name, 1, 1, "the header declares %s variables, but the file has %d", variables, p.numVars))
	default:
		p.numVars = declared
	}
	if constraints != strconv.Itoa(len(p.constraints)) {
		warn(textio.Errorf(p.name, 1, 1, "the header declares %s constraints, but the file has %d", constraints, len(p.constraints)))
	}
}

// renumber gives each variable the number in its name, if all are called as the standard asks.
func (p *parser) renumber() {
	numbers := make([]cnf.Lit, len(p.order)+1)
	for i, name := range p.order {
		n, err := strconv.Atoi(name[1:])
		if err != nil || n < 1 || n > encode.MaxVariables || name != "x"+strconv.Itoa(n) {
			p.names, p.numVars = p.order, len(p.order)
			return
		}
		numbers[i+1], p.numVars = cnf.Lit(n), max(p.numVars, n)
	}
	apply := func(terms []term) {
		for _, t := range terms {
			for i, l := range t.lits {
				t.lits[i] = numbers[l.Var()].Var().Lit(l > 0)
			}
		}
	}
	apply(p.objective)
	for _, c := range p.constraints {
		apply(c.terms)
	}
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = textio.ErrorAt(p.name, p.text, p.pos, format, args...)
	}
	p.pos = len(p.text)
}

func (p *parser) expected(what string) {
	if word := p.span(func(r rune) bool { return !unicode.IsSpace(r) }); word != "" {
		p.fail("expected %s, but found %.20q", what, word)
	} else {
		p.fail("expected %s, but the file ends; is it cut off?", what)
	}
}

// span returns the characters from pos on that fit.
func (p *parser) span(fits func(rune) bool) string {
	rest := p.text[p.pos:]
	return rest[:len(rest)-len(strings.TrimLeftFunc(rest, fits))]
}

func (p *parser) skipLine() { p.pos += len(p.span(func(r rune) bool { return r != '\n' })) }

// skipSpace also skips the lines that start with a star, which are comments.
func (p *parser) skipSpace() {
	for {
		p.pos += len(p.span(unicode.IsSpace))
		if p.pos == 0 || !strings.HasPrefix(p.text[p.pos-1:], "\n*") {
			return
		}
		p.skipLine()
	}
}

// skipComments is for between statements, where any star starts a comment.
func (p *parser) skipComments() {
	for p.accept("*") {
		p.skipLine()
	}
}

func (p *parser) accept(token string) bool {
	p.skipSpace()
	found := strings.HasPrefix(p.text[p.pos:], token)
	if found {
		p.pos += len(token)
	}
	return found
}

func (p *parser) statement() {
	start, first := p.pos, !p.optimize && len(p.constraints) == 0
	switch maximize := p.accept("max:"); {
	case maximize || p.accept("min:"):
		if p.optimize {
			p.pos = start
			p.fail("there is already an objective")
		}
		p.objective, p.optimize, p.maximize = p.sum(), true, maximize
	case p.accept("soft:"):
		if !first {
			p.pos = start
			p.fail(`"soft:" must come first, and without an objective`)
		}
		p.top, p.optimize, p.soft = p.number(), true, true
	default:
		p.constraint()
	}
	if !p.accept(";") {
		p.expected(`";"`)
	}
}

func (p *parser) constraint() {
	c := constraint{offset: p.pos}
	if p.accept("[") {
		if !p.soft {
			p.fail(`a constraint with a cost needs "soft: ;" at the top of the file`)
		}
		if c.cost = p.number(); c.cost == nil || !p.accept("]") {
			p.expected("a cost from 0 up, in square brackets")
		}
	}
	c.terms = p.sum()
	atMost, strict := false, int64(0)
	switch {
	case p.accept(">="), p.accept("≥"):
	case p.accept("<="), p.accept("≤"):
		atMost = true
	case p.accept(">"):
		strict = 1
	case p.accept("<"):
		atMost, strict = true, 1
	case p.accept("="):
		c.equal = true
	default:
		p.expected("a term, or one of >=, = and <=")
	}
	negative, _ := p.sign()
	if c.degree = p.number(); c.degree == nil {
		p.expected("a whole number")
		return
	}
	if negative != atMost {
		c.degree = new(big.Int).Neg(c.degree)
	}
	c.degree = new(big.Int).Add(c.degree, big.NewInt(strict))
	for i := 0; atMost && i < len(c.terms); i++ {
		c.terms[i].weight = new(big.Int).Neg(c.terms[i].weight)
	}
	p.constraints = append(p.constraints, c)
}

func (p *parser) sign() (negative, found bool) {
	found = p.accept("+")
	negative = p.accept("-")
	return negative, found || negative
}

// number reads digits, and returns nil if there are none. The result must not be changed.
func (p *parser) number() *big.Int {
	p.skipSpace()
	digits := p.span(func(r rune) bool { return '0' <= r && r <= '9' })
	switch {
	case digits == "":
		return nil
	case len(digits) > maxDigits:
		p.fail("numbers are limited to %d digits", maxDigits)
		return nil
	case strings.HasPrefix(p.text[p.pos+len(digits):], "."):
		p.expected("a whole number")
		return nil
	}
	p.pos += len(digits)
	n := p.small[digits]
	if n == nil {
		n, _ = new(big.Int).SetString(digits, 10)
		p.small[digits] = n
	}
	return n
}

func (p *parser) sum() (terms []term) {
	for {
		negative, signed := p.sign()
		t := term{weight: p.number()}
		for star := t.weight != nil && p.accept("*"); ; star = p.accept("*") {
			l := p.literal()
			if l == 0 && (star || t.lits == nil && (signed || t.weight != nil)) {
				p.expected("a variable, such as x1 or ~x1")
			}
			if l == 0 {
				break
			}
			t.lits = append(t.lits, l)
		}
		if t.lits == nil {
			return terms
		}
		if t.weight == nil {
			t.weight = big.NewInt(1)
		}
		if negative {
			t.weight = new(big.Int).Neg(t.weight)
		}
		terms = append(terms, t)
	}
}

// literal returns 0 if there is none.
func (p *parser) literal() cnf.Lit {
	negated := p.accept("~")
	if p.span(unicode.IsLetter) == "" {
		if negated {
			p.expected("a variable after ~")
		}
		return 0
	}
	name := p.span(func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' })
	if p.pos += len(name); p.numbers[name] == 0 {
		p.order = append(p.order, name)
		p.numbers[name] = cnf.Lit(len(p.order))
	}
	return p.numbers[name].Var().Lit(!negated)
}
