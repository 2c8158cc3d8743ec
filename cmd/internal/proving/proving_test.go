package proving_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/cdcl/cdcl/cmd/internal/proving"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
	"github.com/cdcl/cdcl/solver/check"
)

// allClauses is unsatisfiable, and a refutation needs each of its 2^vars clauses.
func allClauses(vars int) *cnf.Formula {
	f, clause := &cnf.Formula{}, make([]cnf.Lit, vars)
	for bits := range 1 << vars {
		for i := range clause {
			clause[i] = cnf.Var(i + 1).Lit(bits>>i&1 == 0)
		}
		f.Add(clause...)
	}
	return f
}

func prove(t *testing.T, f *cnf.Formula, config proving.Config) error {
	var opts solver.Options
	recording, err := proving.Attach(&opts, f, config)
	if err != nil {
		return err
	}
	result, err := solver.Solve(t.Context(), f, opts)
	if err != nil {
		return err
	}
	return recording.Finish(t.Context(), result.Status)
}

func TestProofIsWrittenWhileItIsVerified(t *testing.T) {
	for want, config := range map[string]proving.Config{"drat": {}, "drat-text": {Screen: true}, "lrat": {Format: "lrat"}} {
		var out bytes.Buffer
		config.Out, config.Verify = &out, true
		if err := prove(t, allClauses(5), config); err != nil {
			t.Fatal(err)
		}
		if result, err := check.Proof(t.Context(), allClauses(5), &out, check.Options{}); err != nil || result.Format != want {
			t.Errorf("got %s, %v, want %s", result.Format, err, want)
		}
	}
}

func TestVerifyStopsAVerdictWithoutProof(t *testing.T) {
	for _, steps := range [][][]cnf.Lit{{}, {nil}} {
		var opts solver.Options
		recording, err := proving.Attach(&opts, allClauses(3), proving.Config{Verify: true})
		if err != nil {
			t.Fatal(err)
		}
		for _, clause := range steps {
			opts.Proof.Add(clause, nil)
		}
		if recording.Finish(t.Context(), solver.Unsat) == nil {
			t.Errorf("the steps %v passed", steps)
		}
	}
}

func TestFailedWriteIsAnError(t *testing.T) {
	r, w := io.Pipe()
	_ = r.Close()
	for _, format := range proving.Formats() {
		if err := prove(t, allClauses(3), proving.Config{Out: w, Format: format}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func TestLongResolutionProofGoesOnlyToAFile(t *testing.T) {
	var out bytes.Buffer
	config := proving.Config{Out: &out, Format: proving.Resolution, Screen: true}
	if err := prove(t, allClauses(10), config); err == nil || !strings.Contains(err.Error(), "--proof FILE") || out.Len() > 0 {
		t.Errorf("got %v and %d bytes", err, out.Len())
	}
	config.Screen = false
	if err := prove(t, allClauses(10), config); err != nil || !strings.Contains(out.String(), "□") {
		t.Errorf("got %v and %d bytes", err, out.Len())
	}
}
