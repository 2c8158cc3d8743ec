package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cdcl/cdcl/encode/textio"
)

type tokenKind uint8

const (
	endToken   tokenKind = iota
	atomToken            // a name, number, constant or quoted text
	infixToken           // in an expression, "-" may also be a prefix, and a word a name
	notToken
	primeToken // a negation after its operand
	openToken
	closeToken
	commaToken
	semicolonToken
	forToken
	thenToken
	dotToken
	colonToken
	badToken
)

type token struct {
	kind       tokenKind
	op         Op
	startsLine bool
	start, end int32
}

type spelling struct {
	text string
	kind tokenKind
	op   Op
}

// Each list has the longer of two spellings that begin alike first. They are
// never changed.
var (
	formulaSigns = []spelling{
		{"(", openToken, 0}, {")", closeToken, 0}, {",", commaToken, 0}, {";", semicolonToken, And},
		{"&&", infixToken, And}, {"&", infixToken, And}, {"||", infixToken, Or}, {"|", infixToken, Or},
		{"->", infixToken, Implies}, {"!", notToken, Not}, {"-", notToken, Not}, {"~", notToken, Not},
		{"^", infixToken, Xor}, {"<->", infixToken, Iff}, {"<=>", infixToken, Iff},
		{"=>", infixToken, Implies}, {"<-", infixToken, ImpliedBy},
		{"∨", infixToken, Or}, {"¬", notToken, Not}, {"∧", infixToken, And}, {"⊕", infixToken, Xor},
		{`/\`, infixToken, And}, {`\/`, infixToken, Or},
		{"→", infixToken, Implies}, {"⇒", infixToken, Implies}, {"←", infixToken, ImpliedBy},
		{"↔", infixToken, Iff}, {"⇔", infixToken, Iff}, {"−", notToken, Not}, {"–", notToken, Not},
		{"⊤", atomToken, True}, {"⊥", atomToken, False},
	}
	expressionSigns = []spelling{
		{"[", openToken, 0}, {"]", closeToken, 0}, {"{", openToken, 0}, {"}", closeToken, 0},
		{"==", infixToken, Equal}, {"=", infixToken, Equal},
		{"!=", infixToken, NotEqual}, {"<>", infixToken, NotEqual}, {"≠", infixToken, NotEqual},
		{"<=", infixToken, LessOrEqual}, {"≤", infixToken, LessOrEqual}, {"<", infixToken, Less},
		{">=", infixToken, GreaterOrEqual}, {"≥", infixToken, GreaterOrEqual}, {">", infixToken, Greater},
		{"+", infixToken, Plus}, {"-", infixToken, Minus}, {"−", infixToken, Minus}, {"–", infixToken, Minus},
		{"**", infixToken, Power}, {"*", infixToken, Times}, {"×", infixToken, Times}, {"·", infixToken, Times},
		{"//", infixToken, Divide}, {"/", infixToken, Divide}, {"%", infixToken, Modulo},
		{"..", infixToken, Range}, {".", dotToken, Field}, {":", colonToken, Every},
		{"∈", infixToken, In}, {"∉", infixToken, NotIn},
	}
	formulaWords = []spelling{
		{"not", notToken, Not}, {"and", infixToken, And}, {"or", infixToken, Or}, {"xor", infixToken, Xor},
		{"implies", infixToken, Implies}, {"iff", infixToken, Iff},
		{"true", atomToken, True}, {"false", atomToken, False},
	}
	expressionWords = []spelling{
		{"in", infixToken, In}, {"mod", infixToken, Modulo}, {"div", infixToken, Divide},
		{"for", forToken, For}, {"if", infixToken, If}, {"where", infixToken, If},
		{"then", thenToken, If}, {"else", infixToken, Else},
	}
)

type lexer struct {
	text       string
	offset     int
	expression bool
}

func (l *lexer) next() token {
	t := token{startsLine: l.skipBlanks(), start: int32(l.offset)}
	rest := l.text[l.offset:]
	size := 0
	switch first, _ := utf8.DecodeRuneInString(rest); {
	case rest == "":
	case first == '_' || unicode.IsLetter(first) || isDigit(first):
		size, t.kind, t.op = l.word(rest)
	case l.expression && strings.ContainsRune(`'"“‘`, first):
		size, t.kind = quoted(rest)
		t.op = Quoted
	default:
		size, t.kind, t.op = l.sign(rest)
	}
	l.offset += size
	t.end = int32(l.offset)
	return t
}

// skipBlanks skips spaces and comments, and reports whether it passed a line break.
func (l *lexer) skipBlanks() (lineBreak bool) {
	for inComment := false; l.offset < len(l.text); {
		r, size := utf8.DecodeRuneInString(l.text[l.offset:])
		switch {
		case r == '\n' || r == '\r':
			lineBreak, inComment = true, false
		case r == '#':
			inComment = true
		case !inComment && !l.expression && layoutLength(l.text[l.offset:]) > 0:
			size = layoutLength(l.text[l.offset:])
		case !inComment && !unicode.IsSpace(r) && r != '\uFEFF' && r != '\u200B':
			return lineBreak
		}
		l.offset += size
	}
	return lineBreak
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isNamePart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

func wordLength(text string) int {
	if end := strings.IndexFunc(text, func(r rune) bool { return !isNamePart(r) }); end >= 0 {
		return end
	}
	return len(text)
}

func (l *lexer) word(rest string) (int, tokenKind, Op) {
	size := wordLength(rest)
	if isDigit(rune(rest[0])) {
		if l.expression && size == len("2006") {
			if end := len(date().FindString(rest)); end > 0 && wordLength(rest[end:]) == 0 {
				return end, atomToken, Number
			}
		}
		// A version such as 1.2.0 is one word, as is a time, and the range 1..2 is not.
		for l.expression && size+1 < len(rest) && (rest[size] == '.' || rest[size] == ':') && isDigit(rune(rest[size+1])) {
			size += 1 + wordLength(rest[size+1:])
		}
		return size, atomToken, Number
	}
	if s := findWord(formulaWords, rest[:size]); s != nil {
		return size, s.kind, s.op
	}
	if !l.expression {
		size += subscriptLength(rest[:size], rest[size:])
		return size + indicesLength(rest[size:]), atomToken, Name
	}
	if s := findWord(expressionWords, rest[:size]); s != nil {
		return size, s.kind, s.op
	}
	return size, atomToken, Name
}

// date tells 2026-03-01 from a subtraction by its shape and its century.
var date = textio.Pattern(`^(19|20|21)\d\d-\d\d?-\d\d?`)

func findWord(words []spelling, word string) *spelling {
	for i := range words {
		if len(word) == len(words[i].text) && strings.EqualFold(word, words[i].text) {
			return &words[i]
		}
	}
	return nil
}

// indicesLength returns how much of text is well-formed indices, as in "[1, a][-2]".
func indicesLength(text string) (size int) {
	for rest := text; strings.HasPrefix(rest, "["); size = len(text) - len(rest) {
		for more := true; more; more = rest[0] == ',' {
			rest = strings.TrimPrefix(strings.TrimLeftFunc(rest[1:], unicode.IsSpace), "-")
			index := wordLength(rest)
			if rest = strings.TrimLeftFunc(rest[index:], unicode.IsSpace); index == 0 || rest == "" {
				return size
			}
		}
		if rest[0] != ']' {
			return size
		}
		rest = rest[1:]
	}
	return size
}

func quoted(rest string) (int, tokenKind) {
	opening, size := utf8.DecodeRuneInString(rest)
	closing := string(opening)
	if size > 1 {
		closing = string(opening + 1) // Unicode puts each curly quote next to its partner
	}
	end := strings.Index(rest[size:], closing)
	if end < 0 {
		return size, badToken
	}
	return size + end + len(closing), atomToken
}

// sign takes the longest spelling, and of two as long the expression's.
func (l *lexer) sign(rest string) (int, tokenKind, Op) {
	best := findSign(formulaSigns, rest)
	if l.expression {
		// In "x<-1" the minus belongs to the number.
		belowNegative := best.text == "<-" && len(rest) > 2 && isDigit(rune(rest[2]))
		if other := findSign(expressionSigns, rest); len(other.text) >= len(best.text) || belowNegative {
			best = other
		}
	} else if other := otherNotation(rest); len(other.text) > len(best.text) {
		best = other
	}
	if best.text == "" {
		_, size := utf8.DecodeRuneInString(rest)
		return size, badToken, 0
	}
	return len(best.text), best.kind, best.op
}

func findSign(signs []spelling, text string) spelling {
	for _, s := range signs {
		if s.text[0] == text[0] && strings.HasPrefix(text, s.text) {
			return s
		}
	}
	return spelling{}
}
