package sudoku

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

// A setter's own rules stand only in a file's words. They cannot be read, but they
// can be noticed: as a sentence that is about none of the rules that the file names.

var (
	aside       = textio.Pattern(`\([^()]*\)`)
	sentenceEnd = textio.Pattern(`[.!?]+(\s+|$)|\n`)
	// These restate the plain rules, or only comment on the sentence before.
	plainRules  = textio.Pattern(`(?i)(normal|standard|classic|regular|usual)[\w ]{0,20} rules( apply)?|that'?s (it|all)|^\W*(also|and)\b`)
	remark      = textio.Pattern(`(?i)^\W*(for (instance|example|clarity)|e\.g|not all|there is no negative|no negative|have fun|good luck|enjoy)|may or may not|(can|may) repeat`)
	fillTheGrid = textio.Pattern(`(?i)^\W*(place|enter|fill|put)\b.*\brows?\b.*\bcolumns?\b|^\W*(place|enter|fill|put)\b.*\bcolumns?\b.*\brows?\b`)
	someWords   = textio.Pattern(`\pL{2}.*\s.*\pL{2}|\p{Han}{2}`)
)

// sentences returns those of a text that may state a rule beyond the plain ones.
func sentences(text string) (found []string) {
	for _, sentence := range sentenceEnd().Split(aside().ReplaceAllString(text, ""), -1) {
		rest := plainRules().ReplaceAllString(plainRules().ReplaceAllString(sentence, ""), "")
		if someWords().MatchString(rest) && !remark().MatchString(rest) && !fillTheGrid().MatchString(rest) {
			found = append(found, strings.Join(strings.Fields(sentence), " "))
		}
	}
	return found
}

// unreadRule returns a sentence of the puzzle's words that is about none of its rules, or "".
func (p *Puzzle) unreadRule() string {
	topics := []string{"^$"}
	for words, applies := range map[string]bool{
		"cage|killer|dashed":              len(p.Cages) > 0,
		"thermo":                          len(p.Thermos) > 0,
		"region|area":                     len(p.ExtraRegions) > 0 || p.Regions != nil,
		"diagonal":                        p.Diagonal || p.AntiDiagonal,
		"knight":                          p.AntiKnight,
		"king|diagonally":                 p.AntiKing,
		"consecutive":                     p.NonConsecutive,
		"disjoint|same.*(position|place)": p.DisjointGroups,
		"ratio|dot":                       p.NegativeRatio,
		`\b(5|10|x|v)\b`:                  p.NegativeXV,
	} {
		if applies {
			topics = append(topics, words)
		}
	}
	for _, k := range markKinds() {
		if slices.ContainsFunc(p.Marks, func(m Mark) bool { return m.Kind == k.name }) {
			topics = append(topics, k.words)
		}
	}
	known := regexp.MustCompile("(?i)" + strings.Join(topics, "|"))
	for _, sentence := range sentences(p.Words) {
		if !known.MatchString(sentence) {
			return sentence
		}
	}
	return ""
}
