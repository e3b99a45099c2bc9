package main

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
	"github.com/mdmkphighs/mdmkp-highs/solver"
)

// randomModelFile writes an instance with eight budgets and eight demands.
func randomModelFile(t *testing.T, items int) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.txt")
	invoke(t, "generate", "--items", strconv.Itoa(items), "--budgets", "8", "--demands", "8", path).wantCode(exitOK)
	return path
}

// runReport returns the result of a run that must succeed.
func runReport(t *testing.T, args ...string) job.Report {
	t.Helper()
	return decoded[job.Report](invoke(t, append([]string{"run", "--json"}, args...)...).wantCode(exitOK))
}

func wantSameProof(t *testing.T, got, want job.Report) {
	t.Helper()
	if got.Status != solver.Optimal || want.Status != solver.Optimal || *got.Objective != *want.Objective {
		t.Fatalf("got %s %v, want %s %v", got.Status, got.Objective, want.Status, want.Objective)
	}
}

// A background is a run in a process of its own.
type background struct {
	*exec.Cmd
	out   bytes.Buffer
	ended chan struct{}
}

// startUntilSaved returns once a new run has saved its checkpoint, or has ended.
func startUntilSaved(t *testing.T, saved string, args ...string) *background {
	t.Helper()
	before, _ := os.ReadFile(saved)
	b := &background{Cmd: process(t, append([]string{"run", "--json", "--checkpoint", saved}, args...)...), ended: make(chan struct{})}
	b.Stdout = &b.out
	if err := b.Start(); err != nil {
		t.Fatal(err)
	}
	go func() { _ = b.Wait(); close(b.ended) }()
	for {
		select {
		case <-b.ended:
			return b
		case <-time.After(time.Millisecond):
		}
		if now, _ := os.ReadFile(saved); !bytes.Equal(now, before) {
			return b
		}
	}
}

func (b *background) signal(signal syscall.Signal) (exitCode int) {
	_ = b.Process.Signal(signal) // it may have ended already
	<-b.ended
	return b.ProcessState.ExitCode()
}

func (b *background) report(t *testing.T) (report job.Report) {
	t.Helper()
	if err := json.Unmarshal(b.out.Bytes(), &report); err != nil {
		t.Fatalf("%v after %v, in %q", err, b.ProcessState, b.out.String())
	}
	return report
}

func TestTwentyKillsLoseNoProof(t *testing.T) {
	model, saved := randomModelFile(t, 60), filepath.Join(t.TempDir(), "saved")
	want, rng := runReport(t, model), rand.New(rand.NewPCG(9, 9))
	for kills, finishes := 0, 0; kills < 20; {
		run := startUntilSaved(t, saved, model, "--checkpoint-interval", "1ms", "--threads", strconv.Itoa(1+rng.IntN(4)))
		time.Sleep(time.Duration(rng.IntN(5000)) * time.Microsecond)
		if run.signal(syscall.SIGKILL) == -1 {
			kills++
			continue
		}
		wantSameProof(t, run.report(t), want) // it was quicker than the kill, so start over
		if finishes++; os.Remove(saved) != nil || finishes > 100 {
			t.Fatal("the runs cannot be killed part-way")
		}
	}
	wantSameProof(t, runReport(t, model, "--checkpoint", saved), want)
}

func TestASignalSavesAndALiveRunHoldsItsFile(t *testing.T) {
	model := randomModelFile(t, 400) // far too hard to end by itself
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		saved := filepath.Join(t.TempDir(), "saved")
		run := startUntilSaved(t, saved, model, "--checkpoint-interval", "20ms", "--threads", "1")
		invoke(t, "run", model, "--checkpoint", saved).wantRefusal(saved, "another run is using it")
		if code := run.signal(signal); code != 128+int(signal) {
			t.Fatalf("%v gave exit code %d", signal, code)
		}
		stopped := run.report(t)
		resumed := invoke(t, "run", model, "--checkpoint", saved, "--time-limit", "1ms").wantCode(exitOK)
		if nodes := "nodes=" + strconv.FormatInt(stopped.Nodes, 10) + " "; stopped.Status != solver.Interrupted || !strings.Contains(resumed.stderr, nodes) {
			t.Errorf("the run ended as %s with %s, and the next said %s", stopped.Status, nodes, resumed.stderr)
		}
	}
}

func TestAFailedSaveStillPrintsTheResult(t *testing.T) {
	model, saved := randomModelFile(t, 60), filepath.Join(t.TempDir(), "saved")
	runReport(t, model, "--checkpoint", saved, "--node-limit", "50")
	before := contentOf(t, saved)

	program := process(t)
	full := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -f 0 && exec "$@"`, "sh", program.Path, "run", model, "--checkpoint", saved)
	full.Env = program.Env
	out, _ := full.CombinedOutput()
	outcome{t: t, args: full.Args, code: full.ProcessState.ExitCode()}.wantCode(exitFailed).wantIn(string(out), []string{"optimal", "cannot write " + saved})
	if contentOf(t, saved) != before {
		t.Error("the last good checkpoint changed")
	}
}

func TestCheckpointRefusals(t *testing.T) {
	model, saved := randomModelFile(t, 60), filepath.Join(t.TempDir(), "saved")
	runReport(t, model, "--checkpoint", saved, "--node-limit", "50")
	good := contentOf(t, saved)
	invoke(t, "run", randomModelFile(t, 61), "--checkpoint", saved).wantRefusal(saved, "another model")
	invoke(t, "run", model, "--checkpoint", tempFile(t, "half", good[:len(good)/2])).wantRefusal("half", "damaged")
	invoke(t, "run", model, "--checkpoint", model).wantRefusal("input")
	invoke(t, "run", model, "--checkpoint", saved, "--solution", saved).wantRefusal("both name")
	invoke(t, "run", model, "--checkpoint", saved, "--mode", "native").wantRefusal("native")
	invoke(t, "run", model, "--checkpoint", saved, "--checkpoint-interval", "0").wantRefusal("more than 0")
	invoke(t, "run", model, "--checkpoint-interval", "5s").wantRefusal("needs --checkpoint")
	if contentOf(t, saved) != good {
		t.Error("a refused checkpoint changed")
	}
}

func TestTheFirstReleasesBuiltInModelResumes(t *testing.T) {
	saved := filepath.Join(t.TempDir(), "saved")
	must(t, writeFile(saved, contentOf(t, "testdata/built-in-0.1.0.checkpoint")))
	invoke(t, "run", "--mode", "both", "--against", "none", "--checkpoint", saved).wantOutput("optimal", "15417")
}
