package broker

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// errLostPlace says that a Log must be opened again.
var errLostPlace = errors.New("lost the place in the results")

// batchSize is the most results that one request asks for.
const batchSize = 1024

// Report appends to the job's results, and returns once the server has stored it.
func (j *Job) Report(ctx context.Context, result Result) error {
	result.Run = j.Spec.Run
	_, err := j.js.Publish(ctx, resultSubject(j.Name), encode(result))
	return err
}

// Log reads a job's results in order from the first, each once.
type Log struct {
	job      *Job
	stream   jetstream.Stream
	consumer jetstream.Consumer
	read     uint64
	earlier  uint64 // results that were there when the Log was opened
}

// OpenLog starts reading the results. The server forgets a Log that is not read.
func (j *Job) OpenLog(ctx context.Context) (*Log, error) {
	stream, err := j.js.Stream(ctx, resultStream(j.Name))
	if err != nil {
		return nil, orGone(err)
	}
	consumer, err := stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{AckPolicy: jetstream.AckNonePolicy, InactiveThreshold: 10 * time.Minute})
	return &Log{job: j, stream: stream, consumer: consumer, earlier: stream.CachedInfo().State.LastSeq}, err
}

// Replayed reports whether the results from before the Log was opened have been read.
func (l *Log) Replayed() bool { return l.read >= l.earlier }

// CaughtUp reports whether every stored result has been read.
func (l *Log) CaughtUp(ctx context.Context) (bool, error) {
	info, err := l.stream.Info(ctx)
	if err != nil {
		return false, orGone(err)
	}
	if info.State.LastSeq < l.read {
		return false, errLostPlace
	}
	return info.State.LastSeq == l.read, nil
}

// Read passes on the results that arrive within a moment. If handle returns
// false or an error, the Log is spent.
func (l *Log) Read(ctx context.Context, handle func(Result) (more bool, err error)) error {
	caughtUp, err := l.CaughtUp(ctx)
	if err != nil {
		return err
	}
	batch, err := l.consumer.Fetch(batchSize, jetstream.FetchMaxWait(pollTime))
	if err != nil {
		return err
	}
	before := l.read
	for msg := range batch.Messages() {
		if meta, err := msg.Metadata(); err != nil || meta.Sequence.Stream != l.read+1 {
			return errLostPlace
		}
		l.read++
		result, err := decode[Result](msg.Data())
		if err != nil {
			l.job.warn(fmt.Errorf("ignored result %d: %w", l.read, err))
		} else if result.Run == l.job.Spec.Run {
			if more, err := handle(result); !more || err != nil {
				return err
			}
		}
	}
	if !caughtUp && l.read == before {
		return errLostPlace // results are there, but were sent into a broken connection
	}
	return batch.Error()
}
