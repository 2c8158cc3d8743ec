package textio

import (
	"context"
	"io"
	"sync/atomic"
)

// source counts the stored bytes, and gives up on a pipe that stays silent
// once the context is done.
type source struct {
	ctx      context.Context
	r        io.Reader
	mayBlock bool
	count    atomic.Int64
	// An abandoned read may still write to its buffer, so it is never the
	// caller's. No read follows an abandoned one, as the context stays done.
	buffer []byte
}

func (s *source) Read(p []byte) (n int, err error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	if s.mayBlock && s.ctx.Done() != nil {
		if s.buffer == nil {
			s.buffer = make([]byte, bufferSize)
		}
		buffer := s.buffer[:min(len(p), bufferSize)]
		n, err = await(s.ctx, func() (int, error) { return s.r.Read(buffer) })
		copy(p, buffer[:n])
	} else {
		n, err = s.r.Read(p)
	}
	s.count.Add(int64(n))
	return n, err
}

// await runs a call that cannot be interrupted, and abandons it when ctx is done.
func await[T any](ctx context.Context, call func() (T, error)) (T, error) {
	type result struct {
		value T
		err   error
	}
	done := make(chan result, 1)
	go func() {
		value, err := call()
		done <- result{value, err}
	}()
	select {
	case r := <-done:
		return r.value, r.err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}
