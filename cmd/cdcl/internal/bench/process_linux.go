package bench

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// Linux counts, in a process's peak memory, that of the process which started
// it. So a small shell starts the solver and exits, and we adopt the orphan. It
// waits on descriptor 3 until then, and its output goes to descriptor 4.
const launcher = `(exec >&4 2>&4 4>&-; read -r go <&3 && exec "$@" 3<&-) & echo $!`

// execute runs a command to its end, or to that of ctx, and leaves none of its processes behind.
func execute(ctx context.Context, args []string, output *os.File) (code int, usage Usage, err error) {
	if err := unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0); err != nil {
		return 0, usage, os.NewSyscallError("prctl", err)
	}
	gate, release, err := os.Pipe()
	if err != nil {
		return 0, usage, err
	}
	defer func() { _, _ = gate.Close(), release.Close() }()
	shell := exec.Command("/bin/sh", append([]string{"-c", launcher, "sh"}, args...)...)
	shell.ExtraFiles, shell.SysProcAttr = []*os.File{gate, output}, &syscall.SysProcAttr{Setpgid: true}
	printed, err := shell.Output()
	if err != nil {
		return 0, usage, err
	}
	group := -shell.Process.Pid
	kill := func() { _ = syscall.Kill(group, syscall.SIGKILL) }
	defer func() {
		kill()
		for gone := error(nil); gone == nil; {
			_, _, gone = wait(group)
		}
	}()
	defer context.AfterFunc(ctx, kill)()
	pid, err := strconv.Atoi(strings.TrimSpace(string(printed)))
	if err != nil {
		return 0, usage, err
	}

	start := time.Now()
	if _, err := release.WriteString("\n"); err != nil {
		return 0, usage, err
	}
	code, usage, err = wait(pid)
	usage.Wall = time.Since(start)
	return code, usage, err
}

// wait reaps a process. Death by a signal gives the code that a shell would.
func wait(pid int) (code int, usage Usage, err error) {
	var status syscall.WaitStatus
	var used syscall.Rusage
	for err = syscall.EINTR; errors.Is(err, syscall.EINTR); {
		_, err = syscall.Wait4(pid, &status, 0, &used)
	}
	if code = status.ExitStatus(); status.Signaled() {
		code = 128 + int(status.Signal())
	}
	usage.CPU = time.Duration(used.Utime.Nano() + used.Stime.Nano())
	usage.PeakBytes = int64(used.Maxrss) << 10 //nolint:unconvert // it is an int32 in a 32-bit build
	return code, usage, os.NewSyscallError("wait4", err)
}
