package main

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"
)

// A signalError is the cause of a context that a signal ended.
type signalError struct{ signal syscall.Signal }

func (e signalError) Error() string { return "stopped by a signal: " + e.signal.String() }

func (e signalError) exitCode() int { return 128 + int(e.signal) }

var catchingSignals atomic.Bool

// catchSignals says that the command now has work to lose and watches its
// context, which the first SIGINT or SIGTERM will end. Before this call, and on
// a second signal, the process exits at once.
func catchSignals() { catchingSignals.Store(true) }

// echoTime is how long after a signal another is taken for the same one. timeout(1)
// signals its child and then the child's group, and a wrapper may pass on a Ctrl-C.
const echoTime = 100 * time.Millisecond

func watchSignals() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	go func() {
		var first time.Time
		for received := range signals {
			if time.Since(first) < echoTime {
				continue
			}
			number, _ := received.(syscall.Signal)
			cause := signalError{number}
			if ctx.Err() != nil || !catchingSignals.Load() {
				os.Exit(cause.exitCode())
			}
			first = time.Now()
			cancel(cause)
		}
	}()
	return ctx
}
