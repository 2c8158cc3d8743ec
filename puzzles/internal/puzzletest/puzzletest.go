// Package puzzletest holds what the tests of all front-ends share.
package puzzletest

import (
	"context"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
	"github.com/cdcl/cdcl/solver/check"
)

// Encoder is any puzzle.
type Encoder interface {
	Encode(context.Context, encode.Options) (*encode.Problem, error)
}

// Solutions returns every solution, each of which has passed the puzzle's own
// check. If there is none, the proof of that has passed the proof checker.
func Solutions(t *testing.T, puzzle Encoder) (answers []*encode.Answer) {
	t.Helper()
	problem, err := puzzle.Encode(t.Context(), encode.Options{})
	if err != nil {
		t.Fatal(err)
	}
	_, err = solver.Enumerate(t.Context(), problem.CNF, problem.Vars, solver.Options{}, func(m cnf.Model) bool {
		answer, err := problem.Decode(m)
		if err != nil {
			t.Fatalf("%+v: the CNF allows a wrong solution: %v", puzzle, err)
		}
		answers = append(answers, &answer)
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	if len(answers) == 0 {
		sink := check.NewSink(problem.CNF)
		if _, err := solver.Solve(t.Context(), problem.CNF, solver.Options{Proof: sink}); errors.Join(err, sink.Verified()) != nil {
			t.Fatalf("%+v: no proof: %v", puzzle, errors.Join(err, sink.Verified()))
		}
	}
	return answers
}

// Texts returns the strings that a picture shows. It fails unless the picture is well-formed XML.
func Texts(t testing.TB, picture string) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(strings.NewReader(picture)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		if err != nil {
			t.Fatalf("the picture is malformed: %v", err)
		}
		if text, ok := token.(xml.CharData); ok && strings.TrimSpace(string(text)) != "" {
			texts = append(texts, string(text))
		}
	}
}

var placed = regexp.MustCompile(`^f:[1-9]\d*:[1-9]\d*: `)

// CheckPlace fails unless an error about the file "f" names a line and a column.
func CheckPlace(t testing.TB, err string) {
	t.Helper()
	if !placed.MatchString(err) {
		t.Fatalf("the error %q names no place", err)
	}
}
