package tseitin

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cdcl/cdcl/encode/textio"
	"github.com/cdcl/cdcl/tseitin/syntax"
)

const (
	// maxTyped is the longest text that a person is taken to have typed.
	maxTyped  = 1 << 20
	maxDoubts = 5
	// maxProduct is the longest name that may be meant as a product.
	maxProduct = 6
)

var (
	joinedOr      = textio.Pattern(`^\pL\d*(v\pL\d*)+$`)
	orPart        = textio.Pattern(`(?:^|v)(\pL\d*)`)
	textbookName  = textio.Pattern(`^([A-Z]|[p-s])\d*$`)
	overlined     = textio.Pattern(`\x{305}|^\pL\x{304}\d*$`)
	algebraicName = textio.Pattern(`^\pL\d*(\pL\d*)+$`)
)

// Doubts returns the places where a formula, or a list of clauses, is valid but
// probably does not say what was meant, such as the one name "pvq".
func Doubts(ctx context.Context, text string) []*syntax.Error {
	if len(text) > maxTyped {
		return nil
	}
	tree, err := syntax.Parse(ctx, text, syntax.Formula)
	if err != nil {
		return nil
	}
	u := usageOf(tree)
	var doubts []*syntax.Error
	told := map[string]bool{}
	for n := syntax.Node(0); n <= tree.Root() && len(doubts) < maxDoubts; n++ {
		doubt := ""
		switch {
		case tree.Op(n) == syntax.Name && u.names[tree.Text(n)]:
			doubt = u.doubtName(tree.Text(n))
		case tree.Op(n) == syntax.Xor && u.letterOr && tree.Operator(n) == "^":
			doubt = `"^" is exclusive or; for "and", write "&" or "∧"`
		}
		if doubt != "" && !told[doubt] {
			told[doubt], doubts = true, append(doubts, tree.Errorf(n, "%s", doubt))
		}
	}
	return doubts
}

// usage is what a whole text tells of its author's habits.
type usage struct {
	names    map[string]bool // of variables
	letterOr bool            // "or" is written v
	algebra  bool            // "or" is written +
}

func usageOf(tree *syntax.Tree) usage {
	u := usage{names: map[string]bool{}}
	for n := range tree.Root() + 1 {
		switch tree.Op(n) {
		case syntax.Name:
			u.names[tree.Text(n)] = true
		case syntax.Call:
			delete(u.names, tree.Text(tree.Args(n)[0]))
		case syntax.Or:
			sign := tree.Operator(n)
			u.letterOr, u.algebra = u.letterOr || strings.EqualFold(sign, "v"), u.algebra || sign == "+"
		}
	}
	return u
}

func (u usage) doubtName(name string) string {
	switch {
	// In a run of letters, such as A to F, these are plain names.
	case name == "T" && !u.names["S"] && !u.names["U"]:
		return `T is a variable; the constant is "true" or "1"`
	case name == "F" && !u.names["E"] && !u.names["G"]:
		return `F is a variable; the constant is "false" or "0"`
	case overlined().MatchString(norm.NFD.String(name)):
		return fmt.Sprintf(`%s is a variable of its own; an overline does not negate, so write "!" before the name`, name)
	case joinedOr().MatchString(name) && u.areVariables(name):
		return fmt.Sprintf(`%s is one variable; for "or", put spaces around the v, or write "|"`, name)
	case u.algebra && len(name) <= maxProduct && algebraicName().MatchString(name) && u.isProduct(name):
		return fmt.Sprintf(`%s is one variable; for "and", write "*" between the names`, name)
	}
	return ""
}

// areVariables tells pvq from a word such as "eve".
func (u usage) areVariables(joined string) bool {
	parts := orPart().FindAllStringSubmatch(joined, -1)
	return slices.ContainsFunc(parts, func(part []string) bool { return u.names[part[1]] }) ||
		!slices.ContainsFunc(parts, func(part []string) bool { return !textbookName().MatchString(part[1]) })
}

// isProduct tells AB and xy from a word.
func (u usage) isProduct(name string) bool {
	return name == strings.ToUpper(name) || strings.Trim(name, "abcd") == "" || strings.Trim(name, "wxyz") == "" ||
		len(name) <= 3 && strings.ContainsFunc(name, func(letter rune) bool { return u.names[string(letter)] })
}
