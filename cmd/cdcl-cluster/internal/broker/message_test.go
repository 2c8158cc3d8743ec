package broker

import (
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/cdcl/cdcl/encode/cnf"
)

func sameBothWays[T Spec | Task | Result](t *testing.T, stored string, want T) {
	t.Helper()
	if got, err := decode[T]([]byte(stored)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("read %+v, %v, want %+v", got, err, want)
	}
	if got := string(encode(want)); got != stored {
		t.Errorf("wrote %s, want %s", got, stored)
	}
}

func TestStoredMessagesOfFormat1(t *testing.T) {
	data, err := os.ReadFile("testdata/format1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Fields(string(data))
	sameBothWays(t, lines[0], Spec{Run: "R", Digest: "ab", Cubes: 64, Seed: 7, Lease: time.Second, Proof: ProofSpec{Steps: true, Hints: true}})
	sameBothWays(t, lines[1], Task{Run: "R", Cube: []cnf.Lit{1, -2}, Budget: time.Millisecond})
	sameBothWays(t, lines[2], Result{Run: "R", Cube: []cnf.Lit{1, -2}, Outcome: Refuted, Object: "P", Engine: "cdcl", Work: Work{1, 2, 3, 4, 5}})
}

func TestOtherFormatsAreRefused(t *testing.T) {
	for _, stored := range []string{``, `{}`, `{"format":2,"body":{"cube":[1]}}`, `{"format":1,"body":{"cube":"x"}}`} {
		if _, err := decode[Task]([]byte(stored)); !errors.Is(err, ErrFormat) {
			t.Errorf("%s: got %v", stored, err)
		}
	}
}
