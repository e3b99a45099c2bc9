package main

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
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

func watchSignals() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	go func() {
		for received := range signals {
			number, _ := received.(syscall.Signal)
			cause := signalError{number}
			if ctx.Err() != nil || !catchingSignals.Load() {
				os.Exit(cause.exitCode())
			}
			cancel(cause)
		}
	}()
	return ctx
}
