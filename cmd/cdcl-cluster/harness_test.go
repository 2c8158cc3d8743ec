package main

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/encode/dimacs"
	"github.com/cdcl/cdcl/solver/check"
)

// patience only bounds a test that hangs.
const patience = 90 * time.Second

var serverProgram = flag.String("nats-server", "nats-server", "another nats-server `program` to test against, by its full path")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"cdcl-cluster": main, "nats-server": runServer})
}

// runServer is the NATS server of go.mod as a program, so that it can be killed.
func runServer() {
	opts, err := server.ConfigureOptions(flag.NewFlagSet("nats-server", flag.ExitOnError), os.Args[1:], nil, nil, nil)
	if err != nil {
		server.PrintAndDie(err.Error())
	}
	s, err := server.NewServer(opts)
	if err != nil {
		server.PrintAndDie(err.Error())
	}
	s.ConfigureLogger()
	s.Start()
	s.WaitForShutdown()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// process is a running program, with its two outputs in one.
type process struct {
	t    *testing.T
	cmd  *exec.Cmd
	done chan struct{}

	mu     sync.Mutex
	output bytes.Buffer
}

func start(t *testing.T, program string, args ...string) *process {
	p := &process{t: t, cmd: exec.Command(program, args...), done: make(chan struct{})}
	p.cmd.Stdout, p.cmd.Stderr = p, p
	must(t, p.cmd.Start())
	go func() {
		_ = p.cmd.Wait() // the tests look at the exit code
		close(p.done)
	}()
	t.Cleanup(func() {
		if p.kill(); t.Failed() {
			t.Logf("%s %s:\n%s", program, args, p)
		}
	})
	return p
}

func (p *process) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.Write(data)
}

func (p *process) String() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // fails only if it has ended
	<-p.done
}

// await returns the submatches of the pattern, once the output matches it.
func (p *process) await(pattern string) []string {
	p.t.Helper()
	re := regexp.MustCompile(pattern)
	for start := time.Now(); time.Since(start) < patience; time.Sleep(2 * time.Millisecond) {
		if match := re.FindStringSubmatch(p.String()); match != nil {
			return match
		}
	}
	p.t.Fatalf("no output matched %s", pattern)
	return nil
}

func (p *process) exits(code int, output string) {
	p.t.Helper()
	select {
	case <-p.done:
	case <-time.After(patience):
		p.t.Fatal("the program did not end")
	}
	if got := p.cmd.ProcessState.ExitCode(); got != code || !strings.Contains(p.String(), output) {
		p.t.Fatalf("got exit code %d, want %d and the output %q", got, code, output)
	}
}

// cluster is a server process on loopback, and a folder with a formula.
type cluster struct {
	t       *testing.T
	dir     string
	port    string
	server  *process
	formula *cnf.Formula
}

// newCluster's formula is unsatisfiable, and hard enough to be caught in the middle.
func newCluster(t *testing.T) *cluster {
	t.Parallel()
	c := &cluster{t: t, dir: t.TempDir(), formula: &cnf.Formula{}}
	const vars = 210
	random := rand.New(rand.NewPCG(1, 2))
	lit := func() cnf.Lit { return cnf.Var(1 + random.IntN(vars)).Lit(random.IntN(2) == 0) }
	for range 9 * vars / 2 {
		c.formula.Add(lit(), lit(), lit())
	}
	var text bytes.Buffer
	must(t, dimacs.Write(t.Context(), &text, c.formula, nil))
	c.write("f.cnf", text.Bytes())
	return c
}

func (c *cluster) path(name string) string { return filepath.Join(c.dir, name) }

func (c *cluster) write(name string, data []byte) string {
	must(c.t, os.WriteFile(c.path(name), data, 0o600))
	return c.path(name)
}

func (c *cluster) url() string { return "nats://" + net.JoinHostPort("127.0.0.1", c.port) }

// startServer takes a free port the first time, and the same one after that.
func (c *cluster) startServer(args ...string) {
	args = append(args, "--jetstream", "--store_dir", c.path("store"), "--addr", "127.0.0.1", "--port", cmp.Or(c.port, strconv.Itoa(server.RANDOM_PORT)))
	c.server = start(c.t, *serverProgram, args...)
	c.port = c.server.await(`client connections on 127.0.0.1:(\d+)\s`)[1]
	c.server.await("Server is ready")
}

func (c *cluster) run(args ...string) *process {
	return start(c.t, "cdcl-cluster", append(args, "--nats", c.url())...)
}

func (c *cluster) worker() *process { return c.run("worker", "-v", "--workers", "1") }

func (c *cluster) solve(args ...string) *process {
	return c.run(append([]string{"solve", c.path("f.cnf"), "-v", "--job", "test", "--cubes", "16", "--lease", "500ms", "--proof", c.path("f.drat")}, args...)...)
}

// splitJob starts a server and a coordinator, and returns the latter once 16
// cubes are in the queue and no worker runs, however fast the solver is.
func (c *cluster) splitJob() *process {
	c.startServer()
	first := c.solve("--budget", "1ns")
	c.awaitQueued(1)
	first.kill()
	worker := c.worker()
	worker.await(`cube \[\] split`)
	c.awaitQueued(0)
	worker.kill()
	coordinator := c.solve()
	c.awaitQueued(16)
	return coordinator
}

func (c *cluster) awaitQueued(cubes uint64) {
	js := c.jetStream()
	for start := time.Now(); time.Since(start) < patience; time.Sleep(5 * time.Millisecond) {
		if queue, err := js.Stream(c.t.Context(), "cdcl_test_cubes"); err == nil && queue.CachedInfo().State.Msgs == cubes {
			return
		}
	}
	c.t.Fatalf("the queue never held %d cubes", cubes)
}

// holdCube keeps one cube from the workers, so that the job cannot end before release is called.
func (c *cluster) holdCube() (release func()) {
	queue, err := c.jetStream().Consumer(c.t.Context(), "cdcl_test_cubes", "workers")
	must(c.t, err)
	cube, err := queue.Next()
	must(c.t, err)
	ctx, release := context.WithCancel(c.t.Context())
	go func() {
		for ctx.Err() == nil && cube.InProgress() == nil {
			time.Sleep(20 * time.Millisecond)
		}
	}()
	return release
}

// finish wants the right answer, a proof that no cube was lost, and an empty server.
func (c *cluster) finish(coordinator *process) {
	c.t.Helper()
	coordinator.exits(20, "s UNSATISFIABLE")
	joined, err := os.ReadFile(c.path("f.drat"))
	must(c.t, err)
	_, err = check.Proof(c.t.Context(), c.formula, bytes.NewReader(joined), check.Options{})
	must(c.t, err)
	c.wantEmptyServer()
}

func (c *cluster) jetStream() jetstream.JetStream {
	conn, err := nats.Connect(c.url())
	must(c.t, err)
	c.t.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	must(c.t, err)
	return js
}

func (c *cluster) wantEmptyServer() {
	c.t.Helper()
	account, err := c.jetStream().AccountInfo(c.t.Context())
	must(c.t, err)
	if left := fmt.Sprint(account.Streams, account.Consumers); left != "0 0" {
		c.t.Errorf("streams and consumers left on the server: %s", left)
	}
}
