// Package study solves many models under several conditions, and keeps each
// finished run in a folder from which the study can be resumed, or shared among
// machines that have only that folder in common.
package study

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mdmkphighs/mdmkp-highs/internal/app/job"
)

// DefaultConditions are the thesis's four, its workaround, and the two to beat.
func DefaultConditions() []string {
	return []string{job.None, job.ACE, job.ACIS, job.Both, "acis-half", "both-half", job.Full, job.Native}
}

// A Plan says what a study solves, and how.
type Plan struct {
	Software Software `json:"software"` // that began the study; each Record names its own
	Machine  Machine  `json:"machine"`  // on which the study was last started

	Settings     job.Settings `json:"settings"` // all but what a Condition sets
	Conditions   []Condition  `json:"conditions"`
	Permutations int          `json:"permutations"`           // orders of the columns; the first is the file's
	NativeSample int          `json:"native_sample"`          // how many problems mode native gets; 0 is all
	Jobs         int          `json:"jobs"`                   // runs at a time
	FromOptimum  bool         `json:"from_optimum,omitempty"` // each run starts from its problem's optimum
	Thesis       bool         `json:"thesis"`                 // the problems are the thesis's

	Problems []Problem `json:"problems"`
	Skipped  []string  `json:"skipped"` // what could not be taken, and why

	SkipCauses []error `json:"-"` // the same as errors, for a plan that was just gathered
}

// Software names the versions that a study's figures depend on.
type Software struct {
	Program string `json:"program"`
	Highs   string `json:"highs"`
}

func (s Software) String() string { return s.Program + " with HiGHS " + s.Highs }

// A Condition is one way to solve each problem.
type Condition struct {
	Mode       string `json:"mode"`
	Fathom     string `json:"fathom"`
	MinDepth   int    `json:"min_depth"`
	Separators string `json:"separators,omitempty"` // of mode custom, joined by "+"
}

// String gives a label such as "both", "acis-half", "ace+subset" or, with a least depth, "both@60".
func (c Condition) String() string {
	label := c.apply(job.Settings{}).Label()
	if c.MinDepth > 0 {
		label += "@" + strconv.Itoa(c.MinDepth)
	}
	return label
}

// apply gives every run one thread, so that its node count repeats.
func (c Condition) apply(s job.Settings) job.Settings {
	s.Mode, s.Fathom, s.MinDepth, s.Threads = c.Mode, c.Fathom, c.MinDepth, 1
	if c.Separators != "" {
		s.Separators = strings.Split(c.Separators, "+")
	}
	return s
}

// Conditions returns those that the labels name, each at every least depth that
// can matter to it.
func Conditions(labels []string, depths []int) ([]Condition, error) {
	var conditions []Condition
	for _, label := range labels {
		s, ok := job.Settings{Mode: job.Both}.Under(label)
		if !ok {
			return nil, fmt.Errorf("there is no condition %q", label)
		}
		sweep := depths
		if len(depths) == 0 || s.Mode == job.None || s.Mode == job.Native {
			sweep = []int{0}
		}
		for _, depth := range sweep {
			if condition := (Condition{s.Mode, s.Fathom, depth, strings.Join(s.Separators, "+")}); !slices.Contains(conditions, condition) {
				conditions = append(conditions, condition)
			}
		}
	}
	return conditions, nil
}

// A Problem is one model of a study.
type Problem struct {
	Name        string `json:"name"`
	Group       string `json:"group"` // problems that are averaged together
	File        string `json:"file"`
	Case        int    `json:"case"`
	Objective   int    `json:"objective"`
	Items       int    `json:"items"`
	Minimize    bool   `json:"minimize"`
	Fingerprint string `json:"fingerprint"`       // SHA-256 of the folder's copy of the model
	Sampled     bool   `json:"sampled,omitempty"` // it stays in the native sample, having a finished run there

	model []byte // that copy, until the folder has it
}

// A Run is one solve.
type Run struct {
	// ID is a hash of the model and the settings, so that a result made from
	// other input or settings can never be taken for this one.
	ID          string
	Problem     *Problem
	Condition   Condition
	Permutation int
}

// Runs lists every run of the plan, problem by problem.
func (p *Plan) Runs() []Run {
	var runs []Run
	for k := range p.Problems {
		for _, condition := range p.Conditions {
			if condition.Mode == job.Native && !p.inNativeSample(k) {
				continue
			}
			for permutation := range p.Permutations {
				runs = append(runs, p.newRun(&p.Problems[k], condition, permutation))
			}
		}
	}
	return runs
}

func (p *Plan) newRun(problem *Problem, condition Condition, permutation int) Run {
	id := sha256.Sum256(fmt.Appendf(nil, "%q %s %s %d %s", problem.Name, problem.Fingerprint, condition, permutation, p.sharedSettings()))
	return Run{fmt.Sprintf("%.16x", id), problem, condition, permutation}
}

// sharedSettings describes what all runs of the plan have in common. Stored
// IDs depend on this text, so it must never change. Its versions are those that
// began the study, whatever version makes the run.
func (p *Plan) sharedSettings() string {
	s := p.Settings
	shared := fmt.Sprintf("version %s, HiGHS %s, --lp %s, --time-limit %s, --node-limit %d, --gap %g",
		p.Software.Program, p.Software.Highs, s.LP, s.TimeLimit, s.NodeLimit, s.Gap)
	if p.FromOptimum {
		shared += ", --from-optimum"
	}
	return shared
}

// inNativeSample spreads the sample evenly over the problems, from the first on.
func (p *Plan) inNativeSample(k int) bool {
	return p.NativeSample == 0 || p.Problems[k].Sampled || k*p.NativeSample%len(p.Problems) < p.NativeSample
}
