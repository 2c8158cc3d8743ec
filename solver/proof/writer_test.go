package proof_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

func twoClauses() *cnf.Formula {
	f := &cnf.Formula{}
	f.Add(1, 2)
	f.Add(-1)
	return f
}

func TestFormats(t *testing.T) {
	for format, want := range map[proof.Format]string{
		proof.DRAT:     "a\x7f\x83\x80\x01\x00d\x02\x04\x00d\x03\x00a\x00",
		proof.DRATText: "-63 -8193 0\nd 1 2 0\nd -1 0\n0\n",
		proof.LRAT:     "3 -63 -8193 0 1 -2 1 0\n3 d 1 2 0\n4 0 3 0\n",
	} {
		var out bytes.Buffer
		w := proof.NewWriter(&out, format, twoClauses())
		id := w.Add([]cnf.Lit{-63, -8193}, []proof.ID{1, -2, 1})
		w.Delete(1, []cnf.Lit{1, 2})
		w.Delete(2, []cnf.Lit{-1})
		w.Add(nil, []proof.ID{id})
		w.Delete(id, []cnf.Lit{-63, -8193})
		if err := w.Flush(); err != nil || out.String() != want {
			t.Errorf("%s: got %q, %v, want %q", format, out.String(), err, want)
		}
	}
}

func TestNumbersAreWrittenAsFmtWritesThem(t *testing.T) {
	hints := []proof.ID{math.MaxInt64, math.MinInt64}
	for n := proof.ID(1); n < 1e18; n *= 10 {
		hints = append(hints, n, -n, 10*n-1, 1-10*n)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for n := range proof.ID(10000) {
		hints = append(hints, n+1, 10000*n+1, proof.ID(1+random.Int64N(2e8)))
	}
	var out bytes.Buffer
	w := proof.NewWriter(&out, proof.LRAT, twoClauses())
	w.Add(nil, hints)
	if err := w.Flush(); err != nil || out.String() != "3 0 "+strings.Trim(fmt.Sprint(hints), "[]")+" 0\n" {
		t.Errorf("the numbers differ from fmt's (error: %v)", err)
	}
}

type fullDisk struct{ writes int }

var errFull = errors.New("no space left")

func (d *fullDisk) Write([]byte) (int, error) {
	d.writes++
	return 0, errFull
}

func TestFailureIsKept(t *testing.T) {
	disk := &fullDisk{}
	w := proof.NewWriter(disk, proof.DRATText, twoClauses())
	for range 100_000 {
		w.Add([]cnf.Lit{1, 2}, nil)
	}
	if !errors.Is(w.Err(), errFull) || !errors.Is(w.Flush(), errFull) || disk.writes != 1 {
		t.Errorf("got %v after %d writes, want the disk's error after one", w.Err(), disk.writes)
	}
	if proof.NewWriter(io.Discard, "frat", twoClauses()).Flush() == nil {
		t.Error("an unknown format was accepted")
	}
}

func TestNewVar(t *testing.T) {
	f := twoClauses()
	f.Declare(cnf.MaxVar - 1)
	w := proof.NewWriter(io.Discard, proof.DRAT, f)
	if v := w.NewVar(); v != cnf.MaxVar || w.Err() != nil {
		t.Errorf("got variable %d, %v", v, w.Err())
	}
	if w.NewVar(); w.Err() == nil {
		t.Error("a variable past the limit was handed out")
	}
}

func TestStepsDoNotAllocate(t *testing.T) {
	clause, hints := []cnf.Lit{1, -200, 30000}, []proof.ID{1, 2, 345678}
	for _, format := range []proof.Format{proof.DRAT, proof.DRATText, proof.LRAT} {
		w := proof.NewWriter(io.Discard, format, twoClauses())
		steps := func() {
			for range 20000 {
				w.Delete(w.Add(clause, hints), clause)
			}
		}
		if n := testing.AllocsPerRun(3, steps); n != 0 {
			t.Errorf("%s: %v allocations", format, n)
		}
	}
}

func ExampleWriter() {
	f := &cnf.Formula{}
	f.Add(1, 2)
	f.Add(1, -2)
	f.Add(-1)

	// Usually the writer goes into solver.Options, and the engine makes the steps.
	w := proof.NewWriter(os.Stdout, proof.LRAT, f)
	unit := w.Add([]cnf.Lit{1}, []proof.ID{1, 2})
	w.Add(nil, []proof.ID{unit, 3})
	if err := w.Flush(); err != nil {
		fmt.Println(err)
	}
	// Output:
	// 4 1 0 1 2 0
	// 5 0 4 3 0
}
