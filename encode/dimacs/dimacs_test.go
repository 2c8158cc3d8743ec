package dimacs

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/encode/textio"
)

// reading calls a reader on text.
func reading[T any](text string, opts Options, read func(*textio.File, Options) (T, error)) (result T, err error) {
	file, err := textio.NewReader(context.Background(), "f", strings.NewReader(text))
	if err != nil {
		return result, err
	}
	return read(file, opts)
}

func readModel(file *textio.File, _ Options) ([]cnf.Lit, error) { return ReadModel(file) }

func models(f *cnf.Formula) []cnf.Model {
	var all []cnf.Model
	for bits := range 1 << f.NumVars() {
		m := cnf.NewModel(f.NumVars())
		for v := range f.NumVars() {
			m[v+1] = bits>>v&1 == 1
		}
		if f.FirstFalse(m) < 0 {
			all = append(all, m)
		}
	}
	return all
}

func clauses(f *cnf.Formula) string {
	var text strings.Builder
	for _, clause := range f.Clauses() {
		fmt.Fprint(&text, clause)
	}
	return text.String()
}

func TestCases(t *testing.T) {
	data, err := os.ReadFile("testdata/cases.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var c struct {
			Name, Text string
			Models     int
			Error      bool
		}
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		warned := false
		instance, err := reading(c.Text, Options{Warn: func(*textio.Error) { warned = true }}, Read)
		if (err != nil) != c.Error || warned != strings.Contains(c.Name, "(warn)") {
			t.Errorf("%s: error %v, warned %v", c.Name, err, warned)
		} else if err == nil && len(models(instance.CNF)) != c.Models {
			t.Errorf("%s: %d models, want %d", c.Name, len(models(instance.CNF)), c.Models)
		}
		if _, err := reading(c.Text, Options{Strict: true}, Read); (err != nil) != (c.Error || warned) {
			t.Errorf("%s, strict: error %v", c.Name, err)
		}
	}
}

func TestReadings(t *testing.T) {
	for text, want := range map[string]string{
		"p cnf 1 1\n1 0\n0\n":                         "[1]",
		"p cnf 1 1\n1 0\n0\nc end\n%\n":               "[1]",
		"p cnf 1 2\n1 0\n0\n":                         "[1][]",
		"p cnf 1 1\n1 0\n0\n-1 0\n":                   "[1][][-1]",
		"p cnf 1 5\n1 0\n%\n0\n":                      "[1]",
		"p cnf 2 2\n1 0\n% note\n2 0\n":               "[1][2]",
		"p cnf 1 1\n1 0\n%\nsigned, me\n":             "[1]",
		"P CNF 2 1 c note\n+1\u00a0-02 0 c note":      "[1 -2]",
		"p cnf 2000000000 2000000000\n1 0\n":          "[1]",
		"p cnf 2 1\n1 two 0\n":                        `f:2:3: expected a literal, which is a whole number, but found "two"`,
		"p cnf 2 1\n1 cat 0\n":                        "f:2:3: expected a literal",
		"p cnf 2 1\n1 2.5 0\n":                        "f:2:3: expected a literal",
		"p cnf 2 1\n1 - 2 0\n":                        "f:2:3: expected a literal",
		"p cnf 2 1\n1 -0\n":                           "f:2:3: -0 is neither",
		"p cnf 2\n1 0\n":                              "f:1:8: expected the number of clauses",
		"p cnf -2 1\n":                                "f:1:7: expected the number of variables",
		"p cnf 1 1\n1 0\np cnf 1 1\n":                 "f:3:1: a header must come once",
		"p cnf 1 1\n2000000000 0\n":                   "f:2:1: literal 2000000000 is too large",
		"p cnf 1 1\n1 -99000000 0\n":                  "f:2:3: variable 99000000 is too large",
		"h 1 0\n":                                     "f:1:1: this is weighted",
		"c only\n":                                    "f:1:1: the file is empty",
		"p cnf 1 1\n" + strings.Repeat("0", 70) + "1": "f:2:1: expected a literal",
	} {
		// With padding the text is far from the window's end, and takes the fast way.
		for _, padding := range []string{"", "\n" + strings.Repeat(" ", 2*lookahead)} {
			instance, err := reading(text+padding, Options{}, Read)
			if err != nil && !strings.HasPrefix(err.Error(), want) {
				t.Errorf("%q: %v, want %s", text, err, want)
			} else if err == nil && clauses(instance.CNF) != want {
				t.Errorf("%q: %s, want %s", text, clauses(instance.CNF), want)
			}
		}
	}
}

func TestLongFileInAnyLayout(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	gaps := []string{" ", " ", " ", "\n", "\r\n", "\t", "  ", " \n\n", "\nc 1 0\n"}
	var want cnf.Formula
	var text strings.Builder
	for range 80_000 {
		clause := make([]cnf.Lit, 1+random.IntN(3))
		for i := range clause {
			clause[i] = cnf.Var(1 + random.IntN(1<<random.IntN(23))).Lit(random.IntN(2) == 0)
		}
		want.Add(clause...)
		for _, l := range append(clause, 0) {
			fmt.Fprint(&text, l, gaps[random.IntN(len(gaps))])
		}
	}
	text.WriteString("\nc " + strings.Repeat("long ", bufferSize) + "\n")
	got, err := reading(text.String(), Options{}, Read)
	if err != nil || clauses(got.CNF) != clauses(&want) {
		t.Fatalf("the clauses differ, or: %v", err)
	}
	place := fmt.Sprintf("f:%d:%d:", strings.Count(text.String(), "\n")+1, 2*bufferSize+1)
	if _, err := reading(text.String()+strings.Repeat("1 ", bufferSize)+"?", Options{}, Read); err == nil || !strings.HasPrefix(err.Error(), place) {
		t.Errorf("got %v, want it at %s", err, place)
	}
}

func TestCutOffAfterTheTrailer(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, "p cnf 1 1\n1 0\n%\n", strings.Repeat("0\n", 2*bufferSize))
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := reading(packed.String()[:packed.Len()-3], Options{}, Read); err == nil || !strings.Contains(err.Error(), "cut off") {
		t.Errorf("got %v", err)
	}
}

func TestXORKeepsItsModels(t *testing.T) {
	for n := range 10 {
		text := fmt.Sprintf("p cnf %d 1\nx", n)
		for v := 1; v <= n; v++ {
			text += fmt.Sprint(cnf.Var(v).Lit(v%3 != 0), " ")
		}
		instance, err := reading(text+"0\n", Options{Strict: true}, Read)
		if err != nil {
			t.Fatal(err)
		}
		all := models(instance.CNF)
		broken := func(m cnf.Model) bool { return !instance.XORs[0].Holds(m) }
		if len(all) != 1<<n/2 || slices.ContainsFunc(all, broken) || instance.NumVars != n {
			t.Errorf("%d literals: %d models", n, len(all))
		}
	}
}

func TestCubesRoundTrip(t *testing.T) {
	var f cnf.Formula
	f.Add(1, -2)
	var text strings.Builder
	if err := WriteCubes(t.Context(), &text, &f, [][]cnf.Lit{{-1, 3}, {}}); err != nil {
		t.Fatal(err)
	}
	got, err := reading(text.String()+"2 0\na 1 0\n", Options{Strict: true}, Read)
	if err != nil || fmt.Sprint(got.NumVars, got.Queries) != "3 [{1 [-1 3]} {1 []} {2 [1]}]" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestNamesStayComments(t *testing.T) {
	var f cnf.Formula
	f.Add(1)
	var text strings.Builder
	err := Write(t.Context(), &text, &f, func(cnf.Var) string { return "a\n-1 0" })
	if want := "c 1 \"a\\n-1 0\"\np cnf 1 1\n1 0\n"; err != nil || text.String() != want {
		t.Errorf("got %q, %v", &text, err)
	}
}

func TestWeighted(t *testing.T) {
	for text, want := range map[string]int64{
		"h 1 2 0\n3 -1 0\n5 -2 0\n":                                          3,
		"p wcnf 2 3 9\n9 1 2 0\n3 -1 0\n5 -2 0\n0\n":                         3,
		"p wcnf 1 2\n9 1 0\n4 -1 0\n":                                        4,
		"p cnf 1 2\n1 0\n-1 0\n0\n":                                          1,
		"7 0\n0 1 0\nh -1 0\nh -2 0\n2 1 2 0\n":                              9,
		"p wcnf 1 2 18446744073709551615\n18446744073709551615 1 0\n8 -1 0 ": 8,
		"h 1 0\n9223372036854775806 -1 0\n":                                  math.MaxInt64 - 1,
		"c nothing\n":                                                        0,
	} {
		w, err := reading(text, Options{Strict: true}, ReadWeighted)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		f, objective := w.Relax()
		least, leastCost := int64(math.MaxInt64), int64(math.MaxInt64)
		for _, m := range models(f) {
			least, leastCost = min(least, objective.Value(m)), min(leastCost, w.Cost(m))
		}
		if least != want || leastCost != want {
			t.Errorf("%q: objective %d and cost %d, want %d", text, least, leastCost, want)
		}
	}
	for _, text := range []string{"", "-3 1 0\n", "1.5 1 0\n", "9223372036854775807 1 0\n1 2 0\n", "p inccnf\n"} {
		if _, err := reading(text, Options{}, ReadWeighted); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestModels(t *testing.T) {
	for _, text := range []string{"c hi\ns SATISFIABLE\nv 1\nv -2 0\nc bye\n", "SAT\n1 -2 0\n", "1 -2", `{"status":"SAT","model":[1,-2]}`} {
		if got, err := reading(text, Options{}, readModel); err != nil || !slices.Equal(got, []cnf.Lit{1, -2}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "s SATISFIABLE\n", "s UNSATISFIABLE\n", "v 1 0\nv -1 0\n", "v x", `{"model":[0]}`, `{"model":{}}`, "{}"} {
		if got, err := reading(text, Options{}, readModel); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"p cnf 2 2\n1 -2 0\nx1 2 0\n%\n0\n", "p inccnf\n1 0\na -1 0\n", "1 2 0 c x\n"} {
		f.Add(seed + strings.Repeat(" ", lookahead))
	}
	f.Fuzz(func(t *testing.T, text string) {
		first, err := reading(text, Options{}, Read)
		if err != nil {
			return
		}
		var written strings.Builder
		if err := Write(t.Context(), &written, first.CNF, nil); err != nil {
			t.Fatal(err)
		}
		second, err := reading(written.String(), Options{}, Read)
		if err != nil || clauses(first.CNF) != clauses(second.CNF) {
			t.Errorf("%q does not read back: %v", &written, err)
		}
	})
}

func FuzzReadWeighted(f *testing.F) {
	f.Add("h 1 2 0\n3 -1 0\n")
	f.Add("p wcnf 2 2 9\n9 1 2 0\n3 -1 -2 0\n")
	f.Fuzz(func(t *testing.T, text string) {
		if w, err := reading(text, Options{}, ReadWeighted); err == nil && (len(w.Weights) != w.Clauses.NumClauses() || w.Cost(nil) < 0) {
			t.Errorf("weights %v for %d clauses", w.Weights, w.Clauses.NumClauses())
		}
	})
}

func FuzzReadModel(f *testing.F) {
	f.Add("s SATISFIABLE\nv 1 -2 0\n")
	f.Add(`{"model":[1]}`)
	f.Fuzz(func(t *testing.T, text string) {
		lits, _ := reading(text, Options{}, readModel)
		if slices.ContainsFunc(lits, func(l cnf.Lit) bool { return !l.Valid() }) {
			t.Errorf("invalid literal in %v", lits)
		}
	})
}
