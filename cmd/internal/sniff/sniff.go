// Package sniff tells what kind of file a user has given, so that a message can
// name the format and the command that reads it. No answer depends on it.
package sniff

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

// headSize is how much of a file is looked at.
const headSize = 256 << 10

// Kind is a format.
type Kind struct {
	Name string
	// Commands are those that read it, the usual one first.
	Commands []string

	endings string // of a file's name, for when the content says nothing
	pattern string // of the content, in which ^ is the start of a line
	remedy  string // if no command reads it
}

var (
	cnfCommands   = []string{"dimacs", "check", "analyze", "cube", "maxsat"}
	proofCommands = []string{"check"}
)

// kinds are tried in order.
var kinds = []Kind{
	{Name: "a picture", pattern: `\A(.PNG\s|GIF8[79]a|.{6}JFIF|.{6}Exif)`, endings: ".png .jpg .jpeg .gif", remedy: "type the problem as text"},
	{Name: "a PDF document", pattern: `\A%PDF-`, remedy: "copy the problem into a text file"},
	{Name: "an RTF document", pattern: `\A\{\\rtf`, remedy: "save it as plain text"},
	{Name: "a spreadsheet", endings: ".xlsx .xls .ods", remedy: "save it as CSV"},
	{Name: "a word processor's document", endings: ".docx .doc .odt", remedy: "save it as plain text"},
	{Name: "QDIMACS, a quantified formula", pattern: `^p\s+cnf\s.*\s+(c.*\s+)*[ae]\s+\d`, remedy: "it needs a QBF solver"},
	{Name: "group-oriented CNF", pattern: `^p\s+gcnf\s`, remedy: "take out the groups, and use cdcl dimacs"},
	{Name: "a DIMACS formula that is not in CNF", pattern: `^p\s+(sat[ex]*|dnf)\s`, remedy: "write it for cdcl formula"},
	{Name: "DIMACS CNF", Commands: cnfCommands, pattern: `^\s*[pP]\s+(cnf|CNF|inccnf|knf)`, endings: ".cnf .icnf .knf .dimacs"},
	{Name: "weighted CNF", Commands: []string{"maxsat"}, pattern: `^p\s+wcnf\s|^h(\s+-?\d+)+\s*$`, endings: ".wcnf"},
	{Name: "a graph", Commands: []string{"color"}, pattern: `^p\s+(edges?|col)\s`, endings: ".col .edges .edgelist"},
	{Name: "a pseudo-Boolean problem", Commands: []string{"opb"}, pattern: `^\*\s*#variable=|\bx\d+\s*>?=\s*[+-]?\d+\s*;`, endings: ".opb .wbo"},
	{Name: "a MiniZinc model", pattern: `^include\s+".*\.mzn"|^constraint\s+(forall|sum)\b`, endings: ".mzn .dzn", remedy: "run it with minizinc --solver cdcl, after cdcl flatzinc --install"},
	{Name: "FlatZinc", Commands: []string{"flatzinc"}, pattern: `^var\s.*::\s*(output_var|var_is_introduced)|^array \[1\.\.\d+\] of .*X_INTRODUCED`, endings: ".fzn"},
	{Name: "SMT-LIB", pattern: `^\((set-logic|set-info|declare-fun|declare-const|assert)\s`, endings: ".smt2", remedy: "it needs an SMT solver"},
	{Name: "an AIGER circuit", pattern: `\Aa[ai]g \d+ \d+`, remedy: "convert it with aigtocnf, and use cdcl dimacs"},
	{Name: "a BLIF circuit", pattern: `^\.model\s(.*\s)*\.inputs\s`, remedy: "convert it to CNF, and use cdcl dimacs"},
	{Name: "TPTP", pattern: `^(fof|cnf|tff|thf)\(\w+,\s*\w+,`, remedy: "it needs a first-order prover"},
	{Name: "an MPS linear program", pattern: `^ROWS\s+[NLGE]\s`, endings: ".mps", remedy: "if all its variables are 0 or 1, convert it to OPB"},
	{Name: "an LP linear program", pattern: `(?i)^\s*subject to\s*$`, endings: ".lp", remedy: "if all its variables are 0 or 1, convert it to OPB"},
	{Name: "XCSP3", pattern: `<instance\s[^>]*format="XCSP`, remedy: "state the problem in MiniZinc or for cdcl solve"},
	{Name: "a ground logic program", pattern: `\Aasp \d+ \d+`, remedy: "it needs an answer set solver"},
	{Name: "a VeriPB proof", pattern: `\Apseudo-Boolean proof version`, remedy: "check it with VeriPB"},
	{Name: "a Graphviz graph", pattern: `^\s*(strict\s+)?(di)?graph\b[^{\n]*\{`, remedy: "list its edges, one pair a line, for cdcl color"},
	{Name: "a GraphML graph", pattern: `<graphml\b`, remedy: "list its edges, one pair a line, for cdcl color"},
	{Name: "a nonogram", Commands: []string{"nonogram"}, pattern: `<puzzleset\b|^rows\s*$(?s:.*)^columns\s*$|^columns\s*$(?s:.*)^rows\s*$`, endings: ".non"},
	{Name: "a problem file", Commands: []string{"solve"}, pattern: `^(variables|constraints):`},
	{Name: "a sudoku", Commands: []string{"sudoku"}, endings: ".sdk .sdm .ss .ipuz .opensudoku",
		pattern: `^grid:|"grid"\s*:|<opensudoku\b|ipuz\.org/sudoku|^[.\d]{81}\b|^[.\d]{81}$|(^[.\d]{9}\s*){9}|(^\d([ ,]\d){8}\s*){9}\z`},
	{Name: "a problem file", Commands: []string{"solve", "sudoku"}, endings: ".yaml .yml"},
	{Name: "a proof", Commands: proofCommands, endings: ".drat .drup .lrat .frat"},
}

// IsProof reports whether the kind is that of a proof that can be checked here.
func (k *Kind) IsProof() bool { return slices.Equal(k.Commands, proofCommands) }

// Advice says what the file is, and what to do with it.
func (k *Kind) Advice() string {
	if len(k.Commands) == 0 {
		return "this looks like " + k.Name + ", which cdcl does not read: " + k.remedy
	}
	return "this looks like " + k.Name + ": use cdcl " + k.Commands[0]
}

// File returns the kind of a regular file, or nil if it is unknown or the file is empty.
func File(ctx context.Context, path string) *Kind {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil // a pipe can be read only once
	}
	var head []byte
	if file, err := textio.Open(ctx, path); err == nil {
		head, _ = io.ReadAll(io.LimitReader(file, headSize)) // what could be read may do
		_ = file.Close()
	}
	return identify(path, head)
}

// plainCNF matches the start of an ordinary CNF file, which needs no further look.
var plainCNF = textio.Pattern(`\A(c.*\n)*p cnf .*\n[-\d]`)

func identify(path string, head []byte) *Kind {
	if plainCNF().Match(head) {
		return &Kind{Name: "DIMACS CNF", Commands: cnfCommands}
	}
	for i, kind := range kinds {
		if kind.pattern != "" && regexp.MustCompile("(?m)"+kind.pattern).Match(head) {
			return &kinds[i]
		}
	}
	path = strings.ToLower(path)
	if ending := filepath.Ext(path); slices.Contains([]string{".gz", ".bz2", ".xz", ".lzma", ".zst"}, ending) {
		path = strings.TrimSuffix(path, ending)
	}
	for i, kind := range kinds {
		if slices.Contains(strings.Fields(kind.endings), filepath.Ext(path)) {
			return &kinds[i]
		}
	}
	return nil
}
