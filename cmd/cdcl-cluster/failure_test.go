package main

import (
	"os"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

const solvedSome = `cube \[.+\] refuted`

func TestWorkerKilledInTheMiddleOfACube(t *testing.T) {
	c := newCluster(t)
	coordinator := c.splitJob()
	results, err := c.jetStream().Stream(t.Context(), "cdcl_test_results")
	must(t, err)
	solving := regexp.MustCompile(`solving cube (\[.*\])\n$`)
	var lost []string
	for lost == nil {
		victim := c.worker()
		victim.await(solving.String())
		victim.kill()
		last, err := results.GetLastMsgForSubject(t.Context(), "cdcl.test.results")
		must(t, err)
		lost = solving.FindStringSubmatch(victim.String())
		if lost != nil && strings.Contains(string(last.Data), strings.ReplaceAll(lost[1], " ", ",")) {
			lost = nil // it had stored its result after all
		}
	}
	heir := c.worker()
	c.finish(coordinator)
	if !strings.Contains(heir.String(), lost[1]) {
		t.Errorf("no worker took over %s", lost[1])
	}
}

func TestServerKilledAndRestarted(t *testing.T) {
	c := newCluster(t)
	coordinator, release, worker := c.splitJob(), c.holdCube(), c.worker()
	worker.await(solvedSome)
	c.server.kill()
	release()
	coordinator.await("lost the server")
	c.startServer()
	c.finish(coordinator)
}

func TestCoordinatorKilledAndRestarted(t *testing.T) {
	c := newCluster(t)
	first, release, worker := c.splitJob(), c.holdCube(), c.worker()
	worker.await(solvedSome)
	first.kill()
	release()
	second := c.solve()
	c.finish(second)
	second.await("resuming job test")
	if strings.Contains(worker.String(), "solving cube []") {
		t.Error("the job began anew")
	}
}

func TestEveryResultDeliveredTwice(t *testing.T) {
	c := newCluster(t)
	coordinator, release, js := c.splitJob(), c.holdCube(), c.jetStream()
	results, err := js.Conn().SubscribeSync("cdcl.test.results")
	must(t, err)
	must(t, js.Conn().Flush())
	copies := make(chan int)
	go func() {
		seen := map[string]bool{}
		for msg, err := range results.Msgs() {
			if err != nil || msg == nil {
				break
			}
			if !seen[string(msg.Data)] {
				seen[string(msg.Data)] = true
				_ = js.Conn().Publish(msg.Subject, msg.Data)
			}
		}
		copies <- len(seen)
	}()
	c.worker()
	c.worker()
	release()
	c.finish(coordinator)
	must(t, results.Unsubscribe())
	if n := <-copies; n < 15 {
		t.Errorf("only %d results were repeated", n)
	}
}

func TestInterruptedJobStaysUntilItIsCancelled(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C")
	}
	c := newCluster(t)
	c.startServer()
	coordinator := c.solve()
	coordinator.await("1 waiting")
	must(t, coordinator.cmd.Process.Signal(os.Interrupt))
	coordinator.exits(0, "s UNKNOWN")
	coordinator.await("job test stays on the server")
	c.run("jobs").exits(0, "test")
	c.run("cancel", "test").exits(0, "Cancelled job test.")
	c.wantEmptyServer()
	c.run("jobs").exits(0, "No jobs.")
	c.run("cancel", "test").exits(1, "there is no job test")
}

func fullDisk(t *testing.T) string {
	const device = "/dev/full"
	if _, err := os.Stat(device); err != nil {
		t.Skip("no device stands for a full disk")
	}
	return device
}

func TestJobIsKeptIfItsAnswerCannotBeWritten(t *testing.T) {
	c := newCluster(t)
	c.startServer()
	c.solve("--workers=1", "--output", fullDisk(t)).exits(1, "job test stays on the server")
	c.finish(c.solve())
}
