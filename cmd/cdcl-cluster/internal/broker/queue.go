package broker

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// pollTime is how long one request waits for messages.
const pollTime = 500 * time.Millisecond

// Enqueue adds a task unless its cube is in the queue already, waiting or being
// worked on. Each cube has its own subject for that: the server's detection of
// duplicates by message ID would forget after two minutes.
func (j *Job) Enqueue(ctx context.Context, task Task) error {
	task.Run = j.Spec.Run
	subject := queueSubject(j.Name, fmt.Sprintf("%.16x", sha256.Sum256(fmt.Append(nil, task.Cube))))
	_, err := j.js.Publish(ctx, subject, encode(task), jetstream.WithExpectLastSequencePerSubject(0))
	if hasCode(err, jetstream.JSErrCodeStreamWrongLastSequence) {
		return nil
	}
	return err
}

// Backlog returns how many tasks workers hold, and how many wait for a worker.
func (j *Job) Backlog(ctx context.Context) (running, waiting int, err error) {
	queue, err := j.js.Consumer(ctx, queueStream(j.Name), workers)
	if err != nil {
		return 0, 0, orGone(err)
	}
	return queue.CachedInfo().NumAckPending, int(queue.CachedInfo().NumPending), nil
}

// Lease is a task that one worker holds. Unless it is renewed within
// [Spec.Lease], the server gives the task to another.
type Lease struct {
	Task
	msg jetstream.Msg
}

// Take waits a moment for a task, and returns nil if none came.
func (j *Job) Take(ctx context.Context) (*Lease, error) {
	poll, cancel := context.WithTimeout(ctx, pollTime)
	defer cancel()
	msg, err := j.queue.Next(jetstream.FetchContext(poll))
	if errors.Is(err, nats.ErrTimeout) || errors.Is(err, context.DeadlineExceeded) {
		return nil, j.Check(ctx)
	}
	if err != nil {
		return nil, j.Explain(ctx, err)
	}
	task, err := decode[Task](msg.Data())
	if err != nil {
		j.warn(fmt.Errorf("job %s: dropped a task: %w", j.Name, err))
		return nil, msg.Term()
	}
	lease := &Lease{task, msg}
	if task.Run != j.Spec.Run {
		lease.Return()
		return nil, ErrGone
	}
	return lease, nil
}

// Renew restarts the lease. If that is lost, the worst is that a cube is solved twice.
func (l *Lease) Renew() { _ = l.msg.InProgress() }

// Return hands the task back. If that is lost, the lease runs out to the same effect.
func (l *Lease) Return() { _ = l.msg.Nak() }

// Done removes the task from the queue. Its result must be stored by then.
func (l *Lease) Done() { _ = l.msg.Ack() }
