package render

import (
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"github.com/cdcl/cdcl/encode/cnf"
)

func sample() Record {
	return Record{
		{Name: "model", Value: Record{{Name: "y", Value: "no"}, {Name: "x[1,2]<é", Value: int64(-3)}, {Name: "a\"\n", Value: true}}},
		{Name: "count", Value: "12"},
		{Name: "solution", Value: [][]int{{1, 2}, {2, 1}}},
		{Name: "failed", Value: []cnf.Lit{}},
	}
}

func TestJSON(t *testing.T) {
	var got strings.Builder
	want := `{"model":{"y":"no","x[1,2]<é":-3,"a\"\n":true},"count":"12","solution":[[1,2],[2,1]],"failed":[]}` + "\n"
	if err := JSON(&got, sample()); err != nil || got.String() != want {
		t.Errorf("got %s, %v", &got, err)
	}
}

func TestYAMLKeepsStringsStrings(t *testing.T) {
	var got strings.Builder
	want := `---
model:
  "y": "no"
  x[1,2]<é: -3
  "a\"\n": true
count: "12"
solution:
  - [1, 2]
  - [2, 1]
failed: []
`
	if err := YAML(&got, sample()); err != nil || got.String() != want {
		t.Errorf("got\n%s%v", &got, err)
	}
}

func TestYAMLReadsBack(t *testing.T) {
	for _, text := range []string{"", "a: b", "a #b", "null", "On", "1e3", "<<", "x\u0085\x7f\t", "- a", "[[", "😀", "a, b ", strings.Repeat("long ", 300)} {
		var document strings.Builder
		if err := YAML(&document, Record{{Name: text, Value: []string{text}}}); err != nil {
			t.Fatal(err)
		}
		var got map[any][]any
		if err := yaml.Unmarshal([]byte(document.String()), &got); err != nil || len(got[text]) != 1 || got[text][0] != text {
			t.Errorf("%q: %s reads as %v, %v", text, &document, got, err)
		}
	}
}

func TestTableKeepsNamesAndDisarmsEscapes(t *testing.T) {
	var got strings.Builder
	want := `┌───────────┬────┐
│ my_name   │  n │
├───────────┼────┤
│ "\x1b[2J" │  1 │
│ Ana       │ 10 │
└───────────┴────┘
`
	if err := Table(&got, []string{"my_name", "n"}, [][]string{{"\x1b[2J", "1"}, {"Ana", "10"}}); err != nil || got.String() != want {
		t.Errorf("got\n%s%v", &got, err)
	}
}
