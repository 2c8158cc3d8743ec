package conquer

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cdcl/cdcl/cmd/cdcl-cluster/internal/broker"
	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver"
	"github.com/cdcl/cdcl/solver/check"
	"github.com/cdcl/cdcl/solver/proof"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func randomFormula(seed uint64, vars, clauses int) *cnf.Formula {
	random, f := rand.New(rand.NewPCG(seed, 0)), &cnf.Formula{}
	lit := func() cnf.Lit { return cnf.Var(1 + random.IntN(vars)).Lit(random.IntN(2) == 0) }
	for range clauses {
		f.Add(lit(), lit(), lit())
	}
	return f
}

// randomCubes splits on any variables, fixed and unused ones too.
func randomCubes(random *rand.Rand, cube []cnf.Lit, vars []int) [][]cnf.Lit {
	if len(cube) == 6 || random.IntN(4) == 0 {
		return [][]cnf.Lit{cube}
	}
	l := cnf.Var(1 + vars[0]).Lit(random.IntN(2) == 0)
	return slices.Concat(randomCubes(random, append(slices.Clip(cube), l), vars[1:]), randomCubes(random, append(slices.Clip(cube), -l), vars[1:]))
}

func TestJoinedProofsPass(t *testing.T) {
	joined := 0
	for seed := range uint64(90) {
		random := rand.New(rand.NewPCG(seed, 1))
		vars := 6 + random.IntN(90)
		f := randomFormula(seed, vars, 11*vars/2)
		f.Declare(vars)
		hints := seed%2 == 0
		spec := broker.Spec{Proof: broker.ProofSpec{Steps: true, Hints: hints}}
		engines := []*engine{{formula: f, spec: spec}, {formula: f, spec: spec}, {formula: f, spec: spec}}
		objects := map[string][]byte{}
		store := func(name string, data []byte) error {
			objects[name] = slices.Clone(data)
			return nil
		}
		var leaves []*entry
		satisfiable := false
		for _, cube := range randomCubes(random, nil, random.Perm(vars)) {
			// Some cubes are solved twice, and only one of the results counts.
			leaf := &entry{cube: cube}
			for range 1 + random.IntN(2) {
				result, err := engines[random.IntN(3)].solve(t.Context(), broker.Task{Cube: cube, Budget: time.Hour}, store)
				must(t, err)
				leaf.proof, satisfiable = result.Object, satisfiable || result.Outcome == broker.Satisfied
			}
			leaves = append(leaves, leaf)
		}
		if satisfiable {
			continue
		}
		joined++
		var drat bytes.Buffer
		checker, writer := check.NewSink(f), proof.NewWriter(&drat, proof.DRAT, f)
		j := joiner{formula: f, sink: writer, progress: func(int, int) {}, fetch: func(name string) ([]byte, error) { return objects[name], nil }}
		if hints {
			j.sink = checker
		}
		must(t, j.join(leaves))
		err := checker.Verified()
		if must(t, writer.Flush()); !hints {
			_, err = check.Proof(t.Context(), f, &drat, check.Options{})
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if joined < 50 {
		t.Errorf("only %d proofs were joined", joined)
	}
}

func TestCovers(t *testing.T) {
	type cubes = [][]cnf.Lit
	for _, c := range []struct {
		cubes cubes
		want  bool
	}{
		{cubes{{7, 1}, {7, -1}}, true},
		{cubes{{7, -1, 2}, {7, -1, -2}, {7, 1}}, true},
		{cubes{{7}}, false},
		{cubes{{7, 1}, {7, -2}}, false},
		{cubes{{7, 1}, {7, -1, 2}}, false},
		{cubes{{1}, {-1}}, false},
		{cubes{{7, 7}, {7, -7}}, false},
		{cubes{{7, 1}, {7, -1}, {7, 1}}, false},
		{cubes{{}, {}}, false},
	} {
		if got := covers([]cnf.Lit{7}, c.cubes); got != c.want {
			t.Errorf("%v: got %v", c.cubes, got)
		}
	}
}

// FuzzStoredObjects feeds every reader of objects, none of which may panic.
func FuzzStoredObjects(f *testing.F) {
	formula := randomFormula(1, 5, 10)
	f.Add(encodeFormula(formula))
	f.Add(encodeLists(nil, []cnf.Lit{1, 2}, []cnf.Lit{3}, []cnf.Lit{12}, nil, nil, []cnf.Lit{4}))
	f.Fuzz(func(t *testing.T, data []byte) {
		if read, err := decodeFormula(data); err == nil {
			if again, err := decodeFormula(encodeFormula(read)); err != nil || !bytes.Equal(encodeFormula(again), encodeFormula(read)) {
				t.Errorf("the formula changed when it was stored again (error: %v)", err)
			}
		}
		if lists, err := decodeLists(data, 5); err == nil {
			covers(nil, lists)
		}
		j := joiner{formula: formula, sink: check.NewSink(formula), progress: func(int, int) {}, fetch: func(string) ([]byte, error) { return data, nil }}
		_ = j.join([]*entry{{cube: []cnf.Lit{-2}, proof: "a.0"}, {cube: []cnf.Lit{2}, proof: "a.1"}})
	})
}

// rig is a job on an embedded server, and the warnings of its coordinator.
type rig struct {
	*Job
	t        *testing.T
	warnings []string
}

func newRig(t *testing.T, f *cnf.Formula, lease time.Duration) *rig {
	t.Parallel()
	b, err := broker.Connect(t.Context(), broker.Options{Warn: func(err error) { t.Log(err) }})
	must(t, err)
	t.Cleanup(b.Close)
	job, _, err := Start(t.Context(), b, "test", f, broker.Spec{Cubes: 4, Lease: lease, Proof: broker.ProofSpec{Steps: true, Hints: true}})
	must(t, err)
	return &rig{Job: job, t: t}
}

func (r *rig) startWorker(log func(string, ...any)) {
	var worker sync.WaitGroup
	r.t.Cleanup(worker.Wait)
	worker.Go(func() {
		w := Worker{Broker: r.Broker, Log: log, Warn: func(err error) { r.t.Error(err) }}
		if err := w.Run(r.t.Context()); err != nil {
			r.t.Error(err)
		}
	})
}

func silent(string, ...any) {}

func (r *rig) coordinator(budget time.Duration) *Coordinator {
	return &Coordinator{Job: r.Job, Budget: budget, Progress: func(Progress) {}, Warn: func(err error) { r.warnings = append(r.warnings, err.Error()) }}
}

// refute runs the job to its end, and checks the joined proof.
func (r *rig) refute(c *Coordinator) Answer {
	answer, err := c.Run(r.t.Context())
	if err != nil || answer.Status != solver.Unsat {
		r.t.Fatalf("got %v, %v", answer.Status, err)
	}
	checker := check.NewSink(r.Formula)
	must(r.t, c.Join(r.t.Context(), checker, func(int, int) {}))
	must(r.t, checker.Verified())
	return answer
}

func (r *rig) report(cube []cnf.Lit, outcome broker.Outcome, name string, object []byte) {
	if object != nil {
		must(r.t, r.Put(r.t.Context(), name, object))
	}
	must(r.t, r.Report(r.t.Context(), broker.Result{Cube: cube, Outcome: outcome, Object: name}))
}

func TestCubesPastTheirBudgetAreSplitAgain(t *testing.T) {
	r := newRig(t, randomFormula(1, 110, 520), time.Minute)
	r.startWorker(silent)
	r.startWorker(silent)
	if answer := r.refute(r.coordinator(time.Nanosecond)); answer.Splits < 2 || len(r.warnings) > 0 {
		t.Errorf("got %d splits and the warnings %q", answer.Splits, r.warnings)
	}
}

// All models have variable 1 false. Counting results, not cubes, would say that there are none.
func TestResultDeliveredTwice(t *testing.T) {
	f := randomFormula(2, 30, 60)
	f.Add(-1)
	r := newRig(t, f, time.Minute)
	r.report(nil, broker.Split, "first", encodeLists([]cnf.Lit{1}, []cnf.Lit{-1}))
	r.report(nil, broker.Split, "second", encodeLists([]cnf.Lit{2}, []cnf.Lit{-2}))
	for _, cube := range [][]cnf.Lit{{1}, {1}, {2}, {-2}, nil} {
		r.report(cube, broker.Refuted, "proof", nil)
	}
	r.startWorker(silent)
	answer, err := r.coordinator(time.Minute).Run(t.Context())
	if err != nil || answer.Status != solver.Sat || f.FirstFalse(answer.Model) >= 0 || answer.Cubes != 1 {
		t.Errorf("got %+v, %v", answer, err)
	}
}

func TestWrongResultsAreRefused(t *testing.T) {
	r := newRig(t, randomFormula(3, 30, 300), time.Minute)
	r.report(nil, broker.Satisfied, "model", encodeLists([]cnf.Lit{1, 2}))
	r.report(nil, broker.Satisfied, "beyond", encodeLists([]cnf.Lit{31}))
	r.report(nil, broker.Satisfied, "missing", nil)
	r.report(nil, broker.Split, "gap", encodeLists([]cnf.Lit{1}, []cnf.Lit{-1, 2}))
	r.report(nil, broker.Refuted, "", nil)
	r.startWorker(silent)
	r.refute(r.coordinator(time.Minute))
	wants := []string{"makes clause", "malformed", "missing", "do not cover", "no proof"}
	if !slices.EqualFunc(r.warnings, wants, strings.Contains) {
		t.Errorf("got the warnings %q, want %q", r.warnings, wants)
	}
}

func TestTaskThatVanishesIsQueuedAgain(t *testing.T) {
	r := newRig(t, randomFormula(4, 30, 300), time.Minute)
	c := r.coordinator(time.Minute)
	dropped := false
	c.Progress = func(Progress) {
		if dropped || !c.live {
			return
		}
		lease, err := r.Take(t.Context())
		must(t, err)
		if dropped = lease != nil; dropped {
			lease.Done()
			r.startWorker(silent)
		}
	}
	r.refute(c)
}

func TestLeaseLastsWhileACubeIsWorkedOn(t *testing.T) {
	const lease = 600 * time.Millisecond
	r := newRig(t, randomFormula(5, 30, 300), lease)
	must(t, r.Enqueue(t.Context(), broker.Task{Budget: time.Minute}))
	working, release := make(chan struct{}), make(chan struct{})
	begin := sync.OnceFunc(func() { close(working) })
	r.startWorker(func(format string, _ ...any) {
		if strings.Contains(format, "solving") {
			begin()
			<-release
		}
	})
	<-working
	for start := time.Now(); time.Since(start) < 2*lease; {
		if second, err := r.Take(t.Context()); second != nil || err != nil {
			t.Errorf("the cube was handed out again (error: %v)", err)
		}
	}
	close(release)
	r.refute(r.coordinator(time.Minute))
}

func TestCancelledJobEndsItsCoordinator(t *testing.T) {
	r := newRig(t, randomFormula(6, 30, 300), time.Minute)
	c := r.coordinator(time.Minute)
	c.Progress = func(Progress) {
		_, err := r.Remove(context.Background(), r.Name)
		must(t, err)
	}
	if answer, err := c.Run(t.Context()); !errors.Is(err, broker.ErrGone) || answer.Status != solver.Unknown {
		t.Errorf("got %v, %v", answer.Status, err)
	}
}

func TestStartResumesOnlyTheSameJob(t *testing.T) {
	r := newRig(t, randomFormula(7, 30, 300), time.Minute)
	if _, resumed, err := Start(t.Context(), r.Broker, r.Name, r.Formula, broker.Spec{}); !resumed || err != nil {
		t.Errorf("got %v, %v", resumed, err)
	}
	if _, _, err := Start(t.Context(), r.Broker, r.Name, randomFormula(8, 30, 300), broker.Spec{}); err == nil {
		t.Error("another formula took over the job")
	}
	if _, _, err := Start(t.Context(), r.Broker, r.Name, r.Formula, broker.Spec{Proof: broker.ProofSpec{Resolution: true}}); err == nil {
		t.Error("a proof was promised that is not recorded")
	}
}

func TestFormulaPastThePayloadLimit(t *testing.T) {
	r := newRig(t, randomFormula(9, 100_000, 300_000), time.Minute)
	loaded, err := load(t.Context(), r.Broker, r.Name)
	must(t, err)
	if data := encodeFormula(loaded.Formula); len(data) < 2<<20 || !bytes.Equal(data, encodeFormula(r.Formula)) {
		t.Errorf("the formula came back as %d other bytes", len(data))
	}
}
