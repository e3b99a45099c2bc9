package separators

// A Separator is a cut callback. The solver calls it at each node whose LP is
// solved and not cut off, after reduced-cost fixing and before branching, in the
// order of registration. After a cut, the LP is solved again and a new round
// begins. A separator may remove any point that is infeasible, or no better than
// the incumbent.
//
// With several threads, Separate runs on several nodes at once. A separator
// that keeps state must guard it, or be a [Forker]. An error or a panic ends the
// search and comes back as an error from Solve.
type Separator interface {
	// Name labels the separator's tally in the result.
	Name() string
	// Separate looks at a node, which is valid only until it returns.
	Separate(node *Node) (Verdict, error)
}

// A Verdict says what a separator made of a node.
type Verdict int

const (
	// NothingFound leaves the node as it is.
	NothingFound Verdict = iota
	// CutAdded follows calls of AddLocal, AddGlobal or Tighten.
	CutAdded
	// Branched follows a call of Branch.
	Branched
	// Fathomed drops the node: it holds no feasible point better than the incumbent.
	Fathomed
)

// A Forker is a separator with state of its own for each thread. The solver
// calls Fork once for each, and never runs one fork on two nodes at once.
type Forker interface {
	Separator
	Fork() Separator
}

// A Lazy separator knows rows that the model does not list. Every point must
// pass Review to become the incumbent, whether it comes from an LP, a heuristic
// or the user. Calls of Review never overlap each other, but may overlap calls
// of Separate. They go to the registered value, not to its forks.
type Lazy interface {
	Separator
	// Review returns rows that x breaks, or none to accept it. The rows then hold
	// in the whole tree. It must not keep or change x.
	Review(x []int64) ([]Row, error)
}

// An Anonymous separator knows nothing of particular variables or rows beyond
// what the node tells it, as is true of all the built-in ones. While every
// registered separator is Anonymous, the solver may merge identical items and
// rewrite rows, and nodes show that smaller model. Otherwise variables and rows
// keep the model's numbering.
type Anonymous interface {
	Separator
	Anonymous()
}
