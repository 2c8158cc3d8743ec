//go:build !linux

package bench

import (
	"context"
	"os"
	"os/exec"
	"time"
)

// execute runs a command to its end, or to that of ctx.
func execute(ctx context.Context, args []string, output *os.File) (code int, usage Usage, err error) {
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Stdout, cmd.Stderr = output, output
	start := time.Now()
	err = cmd.Run()
	state := cmd.ProcessState
	if state == nil {
		return 0, usage, err
	}
	return state.ExitCode(), Usage{Wall: time.Since(start), CPU: state.UserTime() + state.SystemTime(), PeakBytes: peakBytes(state)}, nil
}
