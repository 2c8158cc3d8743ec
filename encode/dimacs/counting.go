package dimacs

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/encode/textio"
)

// Counting is what a file says about how its models are to be counted.
type Counting struct {
	// Shown lists, ascending, the variables on which two models must differ to
	// count as two. It is nil if they all do.
	Shown []cnf.Var
	// Weights is nil for a plain count. It has both literals of a variable or
	// neither, and only shown variables. A literal that it lacks weighs 1.
	Weights map[cnf.Lit]*big.Rat
}

// countingLines gathers the lines of [Counting], which may stand anywhere.
type countingLines struct {
	*parser
	kind              string // of the "c t" line, or ""
	showAt, weightsAt place  // of the first such line
	shown             []cnf.Var
	weights           map[cnf.Lit]weightLine
	cachet            bool // a variable without a line weighs a half each way
	fault             error
}

type weightLine struct {
	weight *big.Rat
	at     place
}

// decimalOrFraction has an exponent short enough that a file cannot ask for a huge number.
var decimalOrFraction = textio.Pattern(`^[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?)$`)

func (c *countingLines) fail(at place, format string, args ...any) {
	if c.fault == nil {
		c.fault = c.errorAt(at, format, args...)
	}
}

// readLine takes the rest of a line that is a comment, or starts with w.
func (c *countingLines) readLine() {
	at, words := c.place(), strings.Fields(c.takeLine())
	starts := func(first ...string) bool { return len(words) >= len(first) && slices.Equal(words[:len(first)], first) }
	numberAt := func(i int) bool { return len(words) > i && decimalOrFraction().MatchString(words[i]) }
	switch {
	case starts("c", "t") && len(words) == 3 && slices.Contains([]string{"mc", "pmc", "wmc", "pwmc"}, words[2]):
		c.kind = words[2]
	case starts("c", "p", "show"):
		c.readShown(at, words[3:])
	case starts("c", "ind") && numberAt(2): // or else it is prose
		c.readShown(at, words[2:])
	case starts("c", "p", "weight"):
		c.readWeight(at, words[3:])
	case starts("c", "weights") && numberAt(2):
		for i, word := range words[2:] {
			c.setWeight(at, cnf.Var(i/2+1).Lit(i%2 == 0), c.weightOf(at, word))
		}
	case starts("w") && len(words) == 3 && words[1][0] != '-':
		c.readCachetWeight(at, words[1], words[2])
	case starts("w"):
		c.readWeight(at, words[1:])
	}
}

func (c *countingLines) literalOf(at place, word string) cnf.Lit {
	n, err := strconv.ParseInt(word, 10, 32)
	if err != nil || !cnf.Lit(n).Valid() {
		c.fail(at, "expected a variable or a literal in this line, but found %.40q", word)
		return 1
	}
	return cnf.Lit(n)
}

func (c *countingLines) weightOf(at place, word string) *big.Rat {
	// SetString alone would take a fraction's leading zero for a base.
	if above, below, isFraction := strings.Cut(word, "/"); decimalOrFraction().MatchString(word) {
		weight, _ := new(big.Rat).SetString(above)
		if !isFraction {
			return weight
		}
		if divisor, _ := new(big.Rat).SetString(below); divisor.Sign() != 0 {
			return weight.Quo(weight, divisor)
		}
	}
	c.fail(at, "expected a weight, such as 0.3, 3e-1 or 3/10, but found %.40q", word)
	return new(big.Rat)
}

func (c *countingLines) readShown(at place, words []string) {
	c.showAt = cmp.Or(c.showAt, at)
	if len(words) > 0 && words[len(words)-1] == "0" {
		words = words[:len(words)-1]
	}
	for _, word := range words {
		l := c.literalOf(at, word)
		if l < 0 {
			c.fail(at, "only variables can be shown, and %d is a negative literal", l)
		}
		if c.shown = append(c.shown, l.Var()); l.Var() > c.largest {
			c.largest, c.largestAt = l.Var(), at
		}
	}
}

func (c *countingLines) readWeight(at place, words []string) {
	if len(words) != 2 && (len(words) != 3 || words[2] != "0") {
		c.fail(at, `expected a literal, its weight and 0, as in "c p weight -1 0.3 0"`)
		return
	}
	c.setWeight(at, c.literalOf(at, words[0]), c.weightOf(at, words[1]))
}

// readCachetWeight takes a variable's probability, or -1 for one that weighs 1 each way.
func (c *countingLines) readCachetWeight(at place, variable, word string) {
	c.cachet = true
	l, weight := c.literalOf(at, variable), c.weightOf(at, word)
	if weight.Cmp(big.NewRat(-1, 1)) == 0 {
		c.setWeight(at, l.Not(), weight.Neg(weight))
	}
	c.setWeight(at, l, weight)
}

func (c *countingLines) setWeight(at place, l cnf.Lit, weight *big.Rat) {
	c.weightsAt = cmp.Or(c.weightsAt, at)
	if old, known := c.weights[l]; known && old.weight.Cmp(weight) != 0 {
		c.fail(at, "literal %d has another weight on line %d", l, old.at.line)
	}
	if c.weights[l] = (weightLine{weight, at}); l.Var() > c.largest {
		c.largest, c.largestAt = l.Var(), at
	}
}

// counting puts the lines together, for a file of that many variables.
func (c *countingLines) counting(numVars int) (Counting, error) {
	var result Counting
	const unasked = `these lines are ignored, since "c t %s" asks for a count without them`
	if c.showAt.line > 0 && (c.kind == "mc" || c.kind == "wmc") {
		c.fault = cmp.Or(c.fault, c.warn(c.showAt, unasked, c.kind))
	} else if c.showAt.line > 0 {
		slices.Sort(c.shown)
		result.Shown = append([]cnf.Var{}, slices.Compact(c.shown)...)
	}
	if len(c.weights) > 0 && (c.kind == "mc" || c.kind == "pmc") {
		c.fault = cmp.Or(c.fault, c.warn(c.weightsAt, unasked, c.kind))
	} else if len(c.weights) > 0 || strings.HasSuffix(c.kind, "wmc") {
		result.Weights = c.pairWeights(numVars, result.Shown)
	}
	return result, c.fault
}

// pairWeights gives a literal whose opposite has the weight w, and that has none itself, 1-w.
func (c *countingLines) pairWeights(numVars int, shown []cnf.Var) map[cnf.Lit]*big.Rat {
	weights, one, warned := map[cnf.Lit]*big.Rat{}, big.NewRat(1, 1), false
	for v := cnf.Lit(1); int(v) <= numVars; v++ {
		l := v
		if c.weights[l].weight == nil {
			l = -v
		}
		line, opposite := c.weights[l], c.weights[-l].weight
		_, isShown := slices.BinarySearch(shown, v.Var())
		switch {
		case shown != nil && !isShown:
			if line.weight != nil && !warned {
				c.fault, warned = cmp.Or(c.fault, c.warn(line.at, "variable %d is not shown, so its weight and those of others like it are ignored", v)), true
			}
		case line.weight == nil && c.cachet:
			weights[v], weights[-v] = big.NewRat(1, 2), big.NewRat(1, 2)
		case line.weight == nil:
		case opposite != nil:
			weights[l], weights[-l] = line.weight, opposite
		case line.weight.Sign() < 0 || line.weight.Cmp(one) > 0:
			c.fail(line.at, "literal %d needs a weight too, since that of %d is not a probability", -l, l)
		default:
			weights[l], weights[-l] = line.weight, new(big.Rat).Sub(one, line.weight)
		}
	}
	return weights
}
