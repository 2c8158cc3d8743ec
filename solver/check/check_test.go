package check_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/check"
	"github.com/cdcl/cdcl/solver/proof"
)

func run(f *cnf.Formula, text []byte) (check.Result, error) {
	return check.Proof(context.Background(), f, bytes.NewReader(text), check.Options{Core: true})
}

func formula(clauses ...[]cnf.Lit) *cnf.Formula {
	f := &cnf.Formula{}
	for _, clause := range clauses {
		f.Add(clause...)
	}
	return f
}

// cube has all eight clauses over three variables.
func cube() *cnf.Formula {
	f := &cnf.Formula{}
	for bits := range 8 {
		f.Add(cnf.Var(1).Lit(bits&4 == 0), cnf.Var(2).Lit(bits&2 == 0), cnf.Var(3).Lit(bits&1 == 0))
	}
	return f
}

const (
	cubeDRAT = "1 2 0\n1 0\nd 1 2 0\n2 0\n0\n"
	cubeLRAT = "9 1 2 0 1 2 0\n10 1 0 9 3 4 0\n10 d 9 0\n11 2 0 10 5 6 0\n12 0 10 11 7 8 0\n"
)

func eachProof(t *testing.T, deletions bool, test func(random *rand.Rand, f *cnf.Formula, steps []step)) {
	for seed, found := uint64(0), 0; found < 600 && !t.Failed(); seed++ {
		random := rand.New(rand.NewPCG(seed, 1))
		if f := randomFormula(random); !satisfiable(f) {
			if steps := randomProof(random, f, deletions); len(steps) > 1 {
				test(random, f, steps)
				found++
			}
		}
		if t.Failed() {
			t.Log("seed", seed)
		}
	}
}

func TestRightProofsPassAndGiveACore(t *testing.T) {
	ratSteps := map[string]int64{}
	eachProof(t, true, func(_ *rand.Rand, f *cnf.Formula, steps []step) {
		for _, format := range formats {
			result, err := run(f, write(f, format, steps))
			core := &cnf.Formula{}
			for _, i := range result.Core {
				core.Add(f.Clause(i)...)
			}
			if err != nil || result.Format != format || satisfiable(core) {
				t.Errorf("%s: got %+v, %v", format, result, err)
			}
			ratSteps[format] += result.RAT
		}
		sink := check.NewSink(f)
		replay(sink, steps)
		if err := sink.Verified(); err != nil {
			t.Errorf("sink: %v", err)
		}
	})
	for _, format := range formats {
		if ratSteps[format] == 0 {
			t.Errorf("%s: no RAT step was checked", format)
		}
	}
}

// A satisfiable formula has no refutation, however close it is to one that has.
func TestAnotherFormulasProofFails(t *testing.T) {
	tried := 0
	eachProof(t, true, func(random *rand.Rand, f *cnf.Formula, steps []step) {
		clauses := oracleOf(f)
		for !satisfiable(formula(clauses...)) {
			clauses[random.IntN(len(clauses))][random.IntN(3)] *= -1
		}
		for _, format := range formats {
			if _, err := run(formula(clauses...), write(f, format, steps)); err == nil {
				t.Errorf("%s: a satisfiable formula was refuted", format)
			}
			tried++
		}
	})
	if tried == 0 {
		t.Error("no proof was tried")
	}
}

func TestMutatedDRATNamesTheFirstBadStep(t *testing.T) {
	for name, mutate := range map[string]func(steps []step, i int) []step{
		"dropped lemma":   func(steps []step, i int) []step { return slices.Delete(steps, i, i+1) },
		"flipped literal": func(steps []step, i int) []step { steps[i].clause[0] *= -1; return steps },
	} {
		refused := 0
		eachProof(t, false, func(random *rand.Rand, f *cnf.Formula, steps []step) {
			steps = mutate(steps, random.IntN(len(steps)-1))
			o, firstBad := oracleOf(f), 0
			for firstBad < len(steps) && o.admits(steps[firstBad].clause) {
				o = append(o, steps[firstBad].clause)
				firstBad++
			}
			// A bad lemma may pass unseen, if the refutation does not need it.
			var bad *check.Error
			if _, err := run(f, write(f, "drat", steps)); errors.As(err, &bad) {
				refused++
				if bad.Step != int64(firstBad+1) {
					t.Errorf("%s: got %v, want step %d", name, err, firstBad+1)
				}
			}
		})
		if refused < 10 {
			t.Errorf("%s: only %d proofs were refused", name, refused)
		}
	}
}

func TestMutatedLRATPassesOnlyRightLemmas(t *testing.T) {
	refused := 0
	eachProof(t, false, func(random *rand.Rand, f *cnf.Formula, steps []step) {
		i := random.IntN(len(steps) - 1)
		steps[i].clause[random.IntN(len(steps[i].clause))] *= -1
		o := oracleOf(f)
		for _, s := range steps[:i] {
			o = append(o, s.clause)
		}
		if _, right := o.justify(steps[i].clause); right {
			return
		}
		refused++
		var bad *check.Error
		if _, err := run(f, write(f, "lrat", steps)); !errors.As(err, &bad) || bad.Step != int64(i+1) {
			t.Errorf("got %v, want step %d", err, i+1)
		}
	})
	if refused < 10 {
		t.Errorf("only %d lemmas were made wrong", refused)
	}
}

func TestEveryCutOffProofFails(t *testing.T) {
	steps := []step{
		{clause: []cnf.Lit{1, 2}, hints: []proof.ID{1, 2}},
		{clause: []cnf.Lit{1}, hints: []proof.ID{9, 3, 4}},
		{clause: []cnf.Lit{2}, hints: []proof.ID{10, 5, 6}},
		{hints: []proof.ID{10, 11, 7, 8}},
	}
	for _, format := range formats {
		needed := steps
		if strings.HasPrefix(format, "drat") {
			needed = steps[:3] // unit propagation does the rest
		}
		text := bytes.TrimSuffix(write(cube(), format, needed), []byte("\n"))
		for length := range len(text) + 1 {
			if _, err := run(cube(), text[:length]); (err == nil) != (length == len(text)) {
				t.Errorf("%s, %d of %d bytes: got %v", format, length, len(text), err)
			}
		}
	}
}

func TestMessages(t *testing.T) {
	for text, want := range map[string]string{
		"":                             "the proof is empty",
		"1 2 0\n":                      "the proof ends after step 1 without deriving the empty clause",
		"c note\r\n1 2 0\r\n  0\r\n":   "3:3: step 2: the empty clause does not follow by unit propagation",
		"1 0\n2 0\n0\n":                "",
		"4 0\n-4 0\n":                  "2:1: step 2: clause (-4) follows neither by unit propagation nor as a RAT",
		"1 2 0\n1 x 0\n":               `2:3: step 2: expected a number, found "x"`,
		"1 2-3 0\n":                    `1:4: step 1: expected a digit or a space, found "-"`,
		"1 2":                          "1:4: step 1: the proof is cut off in the middle of a step",
		"2000000000 0\n":               "1:1: step 1: 2000000000 is past the limit of 268435455",
		"99999999999999999999999 0\n":  "1:18: step 1: the number is too large",
		"a\x02\x04\x00a\x02\x04\x00zz": "step 3: expected 'a' or 'd' at byte 8, found 0x7a",
		"9 1 2 0 1 3 0\n":              "1:1: step 1: clause (1 2) does not follow: hint 3, clause (1 -2 3), is neither unit nor false",
		"9 1 2 0 1 0\n":                "1:1: step 1: clause (1 2) does not follow: its hints end without a conflict",
		"8 d 2 0\n9 1 2 0 1 2 0\n":     "2:1: step 2: clause (1 2) does not follow: hint 2 names a clause that was deleted or never added",
		"8 1 2 0 1 2 0\n":              "1:1: step 1: ID 8 is not above those of the formula's 8 clauses",
		"9 4 0 0\n9 5 0 0\n":           "2:1: step 2: ID 9 is already in use",
		"9 4 0 0\n10 -4 0 0\n":         "2:1: step 2: clause (-4) does not follow: its hints end without a conflict",
		"9 1 0 -1 0\n":                 "1:1: step 1: clause (1) does not follow: hint -1 names no clause that holds -1",
		"9 1 0 -5 1 -5 1 -5 1 -5 1 0":  "1:1: step 1: clause (1) does not follow: it has no hints for its resolvent with clause 6",
	} {
		got := ""
		if _, err := run(cube(), []byte(text)); err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestTextAsItIsSaved(t *testing.T) {
	for _, text := range []string{cubeDRAT, cubeLRAT} {
		for _, variant := range []string{
			"\ufeff" + text, "c by some solver\n\n" + text + "s UNSATISFIABLE\n", strings.TrimSpace(text),
			strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"), strings.ReplaceAll(text, " ", " \t"),
			"c" + strings.Repeat(" long", 1000) + "\n" + text,
		} {
			if _, err := check.Proof(t.Context(), cube(), iotest.OneByteReader(strings.NewReader(variant)), check.Options{}); err != nil {
				t.Errorf("%.60q: %v", variant, err)
			}
		}
	}
}

func TestTrivialFormulas(t *testing.T) {
	for _, c := range []struct {
		f    *cnf.Formula
		text string
		core []int
	}{
		{formula([]cnf.Lit{1}, nil), "0\n", []int{1}},
		{formula([]cnf.Lit{1}, nil), "3 0 2 0\n", []int{1}},
		{formula(nil), "2 0 1 0\n", []int{0}},
		{formula([]cnf.Lit{1, 1}, []cnf.Lit{2, -2}, []cnf.Lit{-1}), "a\x00", []int{0, 2}},
		{formula([]cnf.Lit{1, 1}, []cnf.Lit{2, -2}, []cnf.Lit{-1}), "4 0 1 3 0\n", []int{0, 2}},
		{formula([]cnf.Lit{cnf.MaxVar}, []cnf.Lit{-cnf.MaxVar}), "500000000000 0 1 2 0\n", []int{0, 1}},
	} {
		if result, err := run(c.f, []byte(c.text)); err != nil || !slices.Equal(result.Core, c.core) {
			t.Errorf("%q: got core %v, %v, want %v", c.text, result.Core, err, c.core)
		}
	}
}

// Dropping the unit but keeping its value would let -1 pass as a RAT.
func TestDeletedUnitCannotBeContradicted(t *testing.T) {
	if _, err := run(formula([]cnf.Lit{1}), []byte("d 1 0\n-1 0\n0\n")); err == nil {
		t.Error("a satisfiable formula was refuted")
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = 2
	}
	return len(p), nil
}

func TestFailuresThatAreNotTheProofs(t *testing.T) {
	_, err := check.Proof(t.Context(), cube(), io.MultiReader(strings.NewReader("1 2"), iotest.ErrReader(io.ErrClosedPipe)), check.Options{})
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want the reader's error", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err = check.Proof(ctx, cube(), strings.NewReader(strings.Repeat("1 2 0\n", 1000)), check.Options{Progress: func(_, _ int64) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestEndlessStepIsRefused(t *testing.T) {
	_, err := check.Proof(t.Context(), cube(), io.MultiReader(strings.NewReader("a"), endless{}), check.Options{})
	if err == nil || !strings.Contains(err.Error(), "longer than the limit") {
		t.Errorf("got %v", err)
	}
}

func TestSinkRefuses(t *testing.T) {
	for want, steps := range map[string][]step{
		"is deleted as":      {{deletes: 1, clause: []cnf.Lit{1, 2}}},
		"never added":        {{deletes: 9, clause: []cnf.Lit{1, 2}}},
		"is not a literal":   {{clause: []cnf.Lit{0}}},
		"without a conflict": {{hints: nil}},
		"without deriving":   {{clause: []cnf.Lit{1, 2}, hints: []proof.ID{1, 2}}},
	} {
		sink := check.NewSink(cube())
		replay(sink, steps)
		if err := sink.Verified(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// FuzzProof has a formula with one model, so that no input may be accepted, and
// one with none, so that the backward pass is reached with right proofs too.
func FuzzProof(f *testing.F) {
	for _, seed := range []string{cubeDRAT, cubeLRAT, "9 1 0 -5 1 -6 2 -7 3 -8 4 0\n", "a\x02\x04\x00d\x02\x04\x00a\x02\x00", "a\x12\x02\x04\x00\x02\x04\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if _, err := run(formula(oracleOf(cube())[:7]...), text); err == nil {
			t.Error("a satisfiable formula was refuted")
		}
		if result, err := run(cube(), text); err == nil && len(result.Core) != 8 {
			t.Errorf("the core %v is satisfiable", result.Core)
		}
	})
}
