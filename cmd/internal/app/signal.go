package app

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

var errInterrupted = errors.New("interrupted")

const (
	killedByInterrupt = 130
	// timeout(1) and some shells send one signal twice, to the process and to its group.
	echoWindow = 200 * time.Millisecond
)

// watchSignals cancels the context at the first Ctrl-C, so that the command can
// answer with what it has. A second one ends the process, leaving no drafts.
func (e *Env) watchSignals(parent context.Context) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	// With a listener, a closed pipe is a write error and not sudden death.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		var first time.Time
		for range signals {
			if first.IsZero() {
				first = time.Now()
				cancel(errInterrupted)
			} else if time.Since(first) > echoWindow {
				e.Files.Abort()
				os.Exit(killedByInterrupt)
			}
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		close(signals)
		cancel(nil)
	}
}

// Interrupted reports whether ctx was ended by Ctrl-C or a request to terminate.
func Interrupted(ctx context.Context) bool { return errors.Is(context.Cause(ctx), errInterrupted) }

// Stopped reports whether err only says that a context ended.
func Stopped(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// StopReason says in words why work ended early, given its context and its error.
func StopReason(ctx context.Context, err error) string {
	switch {
	case Interrupted(ctx):
		return "interrupted"
	case errors.Is(err, context.DeadlineExceeded):
		return "out of time"
	}
	return "stopped"
}
