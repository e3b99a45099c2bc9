package highsbridge

// A Status tells how a solve ended.
type Status int

// The ways in which a solve ends.
const (
	Unknown               Status = iota // HiGHS reached no conclusion
	Optimal                             // for a MIP, within the gap that was asked for
	Infeasible                          // no point meets the bounds and rows
	Unbounded                           // the objective improves without end
	UnboundedOrInfeasible               // one of the two, and HiGHS cannot tell which
	Stopped                             // the context ended
	TimeLimit                           // MIPOptions.TimeLimit was reached
	NodeLimit                           // MIPOptions.NodeLimit was reached
)

// String names the status in plain words.
func (s Status) String() string {
	names := [...]string{"unknown", "optimal", "infeasible", "unbounded", "unbounded or infeasible", "stopped", "time limit", "node limit"}
	if s < 0 || int(s) >= len(names) {
		s = Unknown
	}
	return names[s]
}
