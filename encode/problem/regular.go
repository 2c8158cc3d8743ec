package problem

import (
	"errors"
	"fmt"
	"regexp"
	regexpsyntax "regexp/syntax"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/tseitin/syntax"
)

// pattern is a regular expression over values. Each value that it names stands
// for a letter, and one more letter for all the others. The builder gets an
// automaton, and a solution is checked by Go's own matcher.
type pattern struct {
	values  *list
	matcher *regexp.Regexp
	states  []encode.State // over the values' positions, with -1 for any other
}

const (
	firstLetter = 0x10000 // of the values; it has no meaning in a Go pattern
	maxStates   = 10_000
)

func letter(position int) rune { return firstLetter + rune(position) + 1 }

var patternToken = textio.Pattern(`\s+|\{[\d\s,]*\}|\[\s*\^?|[()|*+?\].,]|"[^"]*"|'[^']*'|[^\s()|*+?\[\]{},'"]+|.`)

// regular translates regular(sequence, 'pattern').
func (t *translator) regular(e *expr, args []syntax.Node) *expr {
	if len(args) != 2 || t.tree.Op(args[1]) != syntax.Quoted {
		panic(e.fault("regular takes a sequence and a pattern in quotes, as in regular(shift[n], '(work{2,4} off+)*')"))
	}
	e.args = []*expr{t.translate(args[0])}
	e.pattern = &pattern{values: &list{items: []value{}, positions: map[value]int{}}}
	text, fault := "", t.at(args[1]).fault
	inClass := false
	for _, token := range patternToken().FindAllString(t.tree.Text(args[1]), -1) {
		token = strings.TrimSpace(token)
		switch {
		case token == "", token == ",":
		case token[0] == '{' && len(token) > 1, token[0] == '[', token == "]", len(token) == 1 && strings.Contains("()|*+?.", token) && !inClass:
			text, inClass = text+strings.Join(strings.Fields(strings.Replace(token, "{,", "{0,", 1)), ""), token[0] == '['
		default:
			v := t.word(args[1], strings.Trim(token, `"'`)).literal
			if _, isWhole := v.(int64); isWhole && len(token) > 1 && token[0] == '0' {
				t.r.warn(fault("%s is read as the one value %s: put a space between values", token, label(v)))
			}
			e.pattern.values.add(v)
			text += string(letter(e.pattern.values.find(v)))
		}
	}
	if err := e.pattern.compile(text); err != nil {
		panic(fault("bad pattern: %v", err))
	}
	return e
}

func (p *pattern) compile(text string) error {
	tree, err := regexpsyntax.Parse(text, regexpsyntax.POSIX|regexpsyntax.DotNL|regexpsyntax.ClassNL)
	if bad, ok := errors.AsType[*regexpsyntax.Error](err); ok {
		return errors.New(bad.Code.String())
	}
	if strings.Contains(tree.String(), `\{`) {
		return errors.New("write a count as {2}, {2,4} or {2,}")
	}
	if p.matcher, err = regexp.Compile(`^(?:` + tree.String() + `)$`); err != nil {
		return err
	}
	program, err := regexpsyntax.Compile(tree.Simplify())
	if err != nil {
		return err
	}
	return p.determinize(program)
}

// determinize is the subset construction.
func (p *pattern) determinize(program *regexpsyntax.Prog) error {
	var subsets [][]uint32
	numbers := map[string]int{}
	number := func(from []uint32) int {
		subset := closure(program, from)
		name := fmt.Sprint(subset)
		if _, known := numbers[name]; !known {
			numbers[name], subsets = len(subsets), append(subsets, subset)
		}
		return numbers[name]
	}
	number([]uint32{uint32(program.Start)})
	for i := 0; i < len(subsets); i++ {
		if i == maxStates {
			return fmt.Errorf("its automaton has more than %d states: split it into several", maxStates)
		}
		state := encode.State{Next: map[int64]int{}}
		for position := -1; position < len(p.values.items); position++ {
			var targets []uint32
			for _, pc := range subsets[i] {
				if inst := &program.Inst[pc]; inst.Op == regexpsyntax.InstMatch {
					state.Accepting = true
				} else if inst.MatchRune(letter(position)) {
					targets = append(targets, inst.Out)
				}
			}
			if targets != nil {
				state.Next[int64(position)] = number(targets)
			}
		}
		p.states = append(p.states, state)
	}
	return nil
}

// closure returns the instructions that read a letter or accept, and are reached without reading one.
func closure(program *regexpsyntax.Prog, stack []uint32) (subset []uint32) {
	seen := map[uint32]bool{}
	for len(stack) > 0 {
		pc := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[pc] {
			continue
		}
		seen[pc] = true
		switch inst := program.Inst[pc]; inst.Op {
		case regexpsyntax.InstAlt, regexpsyntax.InstAltMatch:
			stack = append(stack, inst.Out, inst.Arg)
		case regexpsyntax.InstCapture, regexpsyntax.InstNop:
			stack = append(stack, inst.Out)
		case regexpsyntax.InstFail:
		default:
			subset = append(subset, pc)
		}
	}
	slices.Sort(subset)
	return subset
}

func (ev *evaluator) regular(e *expr) value {
	sequence := ev.eval(e.args[0])
	if keysOf(sequence) == nil {
		panic(ev.mismatch(e.args[0], "a sequence", sequence))
	}
	p, known := e.pattern, true
	var word []rune
	var letters []encode.Int
	met := make([]bool, len(p.values.items))
	place := func(v value) value {
		position := p.values.find(v)
		if position >= 0 {
			met[position] = true
		}
		return int64(position)
	}
	for _, it := range ev.flatten(nil, []item{{sequence, true, e.args[0]}}) {
		if isConstant(it.value) {
			position := int(place(it.value).(int64))
			word, letters = append(word, letter(position)), append(letters, encode.Const(int64(position)))
			continue
		}
		if c, ok := it.value.(choice); ok {
			for _, v := range p.values.items {
				ev.equalChoice(e, c, v) // it refuses a value of another kind
			}
		}
		position := ev.each(it, place)
		known, letters = false, append(letters, ev.asNumber(position, e).Int)
	}
	if known {
		return p.matcher.MatchString(string(word))
	}
	for i, v := range p.values.items {
		if !met[i] && isNumber(v) {
			ev.warn(e.fault("the pattern has %s, which the sequence never holds: put a space between its values, as in '0* 1 1 0*'", label(v)))
		}
	}
	return condition{encode.Regular(letters, p.states...)}
}
