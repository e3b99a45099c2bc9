// Package tuning holds the numbers that trade one cost of the search against
// another. None of them bears on correctness: any value in the range given finds
// the same optimum. Numbers that a proof or a data layout depends on stay beside
// the code that needs them.
//
// Effort is counted in ticks, each about a nanosecond. Ticks are counted and not
// timed, so a search on one thread repeats exactly.
package tuning

// The tree.
const (
	// NodeTicks is what a node costs beside its LPs and separators. Range: 100 to 1000.
	NodeTicks = 200
	// CutRounds ends the cutting at a node, whatever the separators still find. Range: 5 to 50.
	CutRounds = 20
	// SplitLevels is how deep the separator split branches on the count. Knapsacks have
	// a few counts only. Where there are many, as with large quantities, one unit hardly
	// moves the bound, and each count would repeat the same search. Range: 4 to 20.
	SplitLevels = 12
	// NearDistance is how close a budget and a demand must lie for the separator near. Range: 0 to 2.
	NearDistance = 0.1
	// PropagationRounds caps the slow creep of bounds that two rows can keep up. Range: 2 to 50.
	PropagationRounds = 10
)

// Node selection. A dive donates its oldest branch to the pool at intervals: short ones
// in a young search, where order matters most, and longer ones as a reload comes to cost
// more than order gains.
const (
	// The interval is DonateFirst ticks plus one in DonateGrowth of all ticks so far, up to
	// DonateMost. Range: a tenth to ten times each.
	DonateFirst  = 5000
	DonateGrowth = 100
	DonateMost   = 1e6
	// DonateDoublings is how often the interval doubles while the pool fills, which keeps
	// memory flat and turns the search depth first. Range: 10 to 30.
	DonateDoublings = 20

	// BestBoundShare of the ticks goes to best-bound steps, which are dives of one node.
	// Each costs a reload, but nothing lowers the bound faster. Range: 0 to 0.2.
	BestBoundShare = 0.03
	// BestBoundShareUnprovable replaces it where the bound is all that the tree can give. Range: 0.5 to 1.
	BestBoundShareUnprovable = 0.9
	// BestBoundFill is the pool's fill at which best-bound steps have faded out. Range: 0.1 to 0.5.
	BestBoundFill = 0.25
	// CrowdedFill is the fill from which a dive that outgrows its memory falls back on
	// HiGHS, and no longer donates all its branches. Range: 0.3 to 0.8.
	CrowdedFill = 0.5

	// PoolBytes is about the most that the open subproblems take, and DiveBytes the most
	// that one dive's tableaus take. Range: a megabyte or more.
	PoolBytes = 64 << 20
	DiveBytes = 64 << 20
)

// The dense LP engine.
const (
	// A tableau of more than DenseSmallCells must have DenseLeastDensity of nonzeros to
	// beat a sparse method. Ranges: 2^10 to 2^18, and 0 to 0.3.
	DenseSmallCells   = 1 << 18
	DenseLeastDensity = 0.1
	// From DenseSparseRows on, a pivot on a problem that is less than a quarter filled skips rows. Range: 8 to 100.
	DenseSparseRows = 24
	// To judge a branch, a column is taken to move by about what the gap pays for, but by no more than
	// its width over BranchFloor. Range: 0.1 to 1.
	BranchFloor = 0.3
	// One dual step tries to cut off a child whose loss is judged to exceed BranchTrial, as the
	// square of a share of the gap. Range: 0.2 to 4.
	BranchTrial = 1.5
	// Strong branching costs some 30 nodes. It pays where StrongCheapColumns cost less than
	// half the gap each, since the subtree then has thousands; but not on a tableau of
	// over StrongCells, where no subtree will be finished. Ranges: 20 to 50, and 2^12 to 2^15.
	StrongCheapColumns = 32
	StrongCells        = 1 << 13
)

// The primal heuristics.
const (
	// The heuristics' ticks for each tick of the tree: before any solution, with a proof
	// in reach, and with none in reach. Range: 0.02 to 10.
	HeuristicShareUnsolved   = 2
	HeuristicShare           = 0.1
	HeuristicShareUnprovable = 5
	// Where rows are dense, HeuristicShareLate replaces HeuristicShare after HeuristicLateTicks of the tree. By then
	// the optimum has nearly always been found. Ranges: 0.01 to 0.1, and 10^8 to 10^10.
	HeuristicShareLate = 0.04
	HeuristicLateTicks = 5e8
	// They start with HeuristicStartPerPair ticks for each pair of variables, up to
	// HeuristicStartMost, and never save up more than HeuristicCreditMost. Range: a tenth to ten times each.
	HeuristicStartPerPair = 100
	HeuristicStartMost    = 1e6
	HeuristicCreditMost   = 1e9

	// A proof is out of reach where the root's gap pays for more than 2^ProvableLog2Sets
	// sets of flips. Problems that take minutes have about 55. Range: 55 to 90.
	ProvableLog2Sets = 70
	// ProvableTrial is the tree's ticks before that is judged. Range: 10^6 to 10^9.
	ProvableTrial = 2e7
	// ProvableSparse is the tree's ticks after which a proof counts as out of reach, where rows are sparse. Range: 10^10 to 10^12.
	ProvableSparse = 1e11

	// TabuShare of the heuristics' ticks goes to tabu search at first, and the rest to
	// core search. Each find moves it by TabuShareStep of the way towards the finder,
	// which leaves the other TabuShareLeast. Range: 0 to 1.
	TabuShare      = 0.6
	TabuShareStep  = 0.3
	TabuShareLeast = 0.05
	// TabuSlice is the most ticks of one call of tabu search. Range: 10^4 to 10^6.
	TabuSlice = 200_000
	// TabuPeriod is the moves between two changes of the penalties. Range: 5 to 100.
	TabuPeriod = 20
	// TabuPatience is the moves for each item of the core, with no find, before a restart. Range: 10 to 500.
	TabuPatience = 60
	// In a period a penalty grows by at most TabuDearer, all shrink by at most TabuCheaper,
	// and they go TabuPull of the way back to their first proportions. Range: 0.01 to 0.5.
	TabuDearer  = 0.1
	TabuCheaper = 0.03
	TabuPull    = 0.2
	// A walk's core has about TabuCoreLeast variables and two for each limit of a row; or, if those are fewer,
	// TabuCoreMany and two for each three limits, or TabuCoreMost. Range: half to one and a half times each.
	TabuCoreLeast = 24
	TabuCoreMany  = 60
	TabuCoreMost  = 150
	// TabuNoise is CoreNoise for those cores. Range: 0.1 to 1.
	TabuNoise = 0.3
	// The elite keeps EliteSize points, which differ in more than EliteDistance variables. Ranges: 8 to 30, and 2 to 20.
	EliteSize     = 16
	EliteDistance = 12
	// EliteShare of the walks cross EliteParents of them, with ElitePatience for TabuPatience. Ranges: 0 to 0.9, 2 to 6, and 5 to 60.
	EliteShare    = 0.8
	EliteParents  = 4
	ElitePatience = 20
	// Beyond TabuFewSides limits, the penalties become ever more alike. Range: 20 to 40.
	TabuFewSides = 24
	// TabuSides is the most limits of rows with which a move is still cheap. Range: 100 to 512.
	TabuSides = 512

	// CoreSearchFrom is the fewest variables at which core search pays. Below it, a core
	// is so much of the model that the tree does the same work better. Range: 100 to 300.
	CoreSearchFrom = 150
	// A core starts at CoreFirst variables plus one for each row, and keeps at least
	// CoreLeast. It grows by CoreGrowth while its searches end within their budget, and
	// shrinks by CoreShrink otherwise. Ranges: 5 to 40 variables, and within 0.2 of 1.
	CoreFirst  = 16
	CoreLeast  = 8
	CoreGrowth = 1.05
	CoreShrink = 0.95
	// CoreNoise is the deviation of the logarithm of the random factors on the reduced
	// costs by which a core is picked. Range: 0.1 to 1.
	CoreNoise = 0.5
	// CorePlay is how far a quantity in the core may move. Range: 1 to 100.
	CorePlay = 8
	// A core's budget is CoreBudgetFirst ticks plus CoreBudgetShare of the heuristics' ticks
	// so far, up to CoreBudgetMost. Range: a tenth to ten times each.
	CoreBudgetFirst = 200_000
	CoreBudgetShare = 0.1
	CoreBudgetMost  = 3e8
)

// Enumeration by meeting in the middle.
const (
	// One enumeration may take EnumerateFirst ticks, and later as many as all before it, up to
	// EnumerateMost. Large ones are the more efficient, but only with a good incumbent.
	// Range: a tenth to ten times each.
	EnumerateFirst = 1e7
	EnumerateMost  = 1e8
	// EnumerateBindingRows is the mean number of binding rows, over the first
	// EnumerateSample nodes, at which enumeration and the tree are about level. Ranges: 6 to 14, and 16 to 1000.
	EnumerateBindingRows = 10
	EnumerateSample      = 64
	// EnumerateCheapItems is the most items that may each cost less than a tenth of the
	// gap. With more, the subsets are beyond reach and not worth counting. Range: 40 to 80.
	EnumerateCheapItems = 60
	// EnumerateEntries is the most subsets in an index. A larger one leaves the cache. Range: 2^14 to 2^20.
	EnumerateEntries = 1 << 17
	// What an entry of the index and a query cost, and the entries that add a tick to a query.
	EnumerateEntryTicks     = 20
	EnumerateQueryTicks     = 20
	EnumerateEntriesPerTick = 2000
	// EnumerateRecovery is what remains, after each success, of the back-off that
	// enumerations over their budget have built up. Range: 0.5 to 0.99.
	EnumerateRecovery = 0.9
)

// Presolve.
const (
	// PresolveRounds caps the rounds of tightening bounds and coefficients. Range: 1 to 20.
	PresolveRounds = 8
	// The divisibility test takes its moduli from runs of weights that begin at one of the first
	// ResidueStarts, and tries up to ResidueCombinations of the other variables' values.
	// Ranges: 4 to 50, and 2^8 to 2^20.
	ResidueStarts       = 16
	ResidueCombinations = 1 << 14
	// Presolve cannot look at the clock, since a resumed search must get the same problem. So the
	// divisibility test, and the repeated rounds of bounds from costs, end after this many terms.
	// Ranges: 2^18 to 2^24, and 2^14 to 2^20.
	ResidueTerms   = 1 << 21
	CostBoundTerms = 1 << 17
)

// The exact solvers for special structures.
const (
	// On the whole problem, a solver gets ExactFirstTicks, then ExactEarlyShare for each of the first
	// ExactEarlyTicks of the tree and the heuristics, and ExactLateShare for each after that.
	// Range: a tenth to ten times each.
	ExactFirstTicks = 3e6
	ExactEarlyShare = 8
	ExactEarlyTicks = 5e8
	ExactLateShare  = 1
	// ExactSlice is how long it runs before it looks at the clock. Range: 10^5 to 10^7.
	ExactSlice = 1_000_000
	// ExactMostTicks is the most that it may be sure to need, and still begin. Range: 10^10 to 10^13.
	ExactMostTicks = 2e11

	// On nodes that it fails to close, a solver may waste ExactNodeFirstTicks and ExactNodeShare of the
	// worker's ticks. One node gets at most ExactNodeMostTicks. Range: a tenth to ten times each.
	ExactNodeFirstTicks = 2e5
	ExactNodeShare      = 0.05
	ExactNodeMostTicks  = 5e7
	// ExactMostSkipped caps the nodes that are skipped after failures, which double each time. Range: 100 to 10,000.
	ExactMostSkipped = 1023

	// KnapsackStates caps a list of states. Each takes up to 100 bytes, with its copies and history. Range: 10^5 to 10^8.
	KnapsackStates = 12_000_000
	// States are first paired with moves outside the core after KnapsackFirstPairing ticks, and again
	// after KnapsackPairingPause times what the last pairing took. The second list gets
	// KnapsackPairingTicks for each state of the first. Ranges: 10^4 to 10^6, 1 to 10, and 10 to 200.
	KnapsackFirstPairing = 100_000
	KnapsackPairingPause = 2
	KnapsackPairingTicks = 40

	// BinTableCells caps the table of the bins added up. Range: 10^5 to 10^7.
	BinTableCells = 1 << 21
	// BinSumWords caps the words of the sets of loads that items can reach. Range: 10^3 to 10^6.
	BinSumWords = 20_000
	// BinTrialTicks is the search for a packing of a partial choice of items. Range: 10^4 to 10^7.
	BinTrialTicks = 200_000
	// BinFailures caps the dead ends that one packing remembers, at about 150 bytes each. Range: 10^4 to 10^7.
	BinFailures = 1 << 20
)

// Problems with sparse rows.
const (
	// The root is cut for at most RootCutRounds and RootCutTicks, and until the last RootCutStall
	// rounds gain less than RootCutLeastGain of all so far. Range: a third to three times each.
	RootCutRounds    = 50
	RootCutTicks     = 3e8
	RootCutStall     = 3
	RootCutLeastGain = 0.01
	// A round adds at most CutsPerRound. Each cuts off the LP's point by CutLeastEfficacy, and its
	// cosine with another is at most CutMostParallel. Ranges: 20 to 1000, 10^-4 to 0.1, and 0.5 to 0.99.
	CutsPerRound     = 200
	CutLeastEfficacy = 1e-4
	CutMostParallel  = 0.9
	// CutLeastFraction is how near to the next multiple of its divisor a rounding cut's limit may
	// be. Nearer, the cut is badly scaled. Range: 0.001 to 0.1.
	CutLeastFraction = 0.01
	// CutLongestRow is the longest row that covers and roundings are taken from. Range: 100 to 10,000.
	CutLongestRow = 1000
	// CutCliqueTicks caps one round's search for cliques. Range: 10^6 to 10^8.
	CutCliqueTicks = 1e7

	// A variable's children are solved until it has Reliability branches each way. At one node that
	// is done for at most StrongCandidates, and ends after StrongLookahead that are no better.
	// Ranges: 1 to 8, 4 to 100, and 2 to 20.
	Reliability      = 4
	StrongCandidates = 10
	StrongLookahead  = 8
	// ClosedLossFactor times the mean loss is the most that a closed child counts for. Range: 1 to 100.
	ClosedLossFactor = 10

	// A dive for a solution ends after DiveBacktracks. DiveNoise is added to its fractions. Ranges: 1 to 100, and 0 to 1.
	DiveBacktracks = 10
	DiveNoise      = 0.2
	// DiveShare of the heuristics' ticks goes to dives, once there is a solution. Range: 0 to 0.5.
	DiveShare = 0.2
	// HiGHS's MIP solver is asked for a first solution once a worker has spent HighsFirstTicks
	// without one, or HighsFirstTicksDense where no row is sparse. It gets HighsFirstNodes, and
	// both grow by HighsGrowth for each further try. Range: a tenth to ten times each, and 2 to 10.
	HighsFirstTicks      = 2e8
	HighsFirstTicksDense = 2e10
	HighsFirstNodes      = 50
	HighsGrowth          = 4
)

// Enumeration of large subtrees, on a grid.
const (
	// EnumerateBesideGrid replaces EnumerateMost where the grid takes the larger subtrees. Range: 10^5 to 10^8.
	EnumerateBesideGrid = 2e7
	// A node's first pass may take GridFirstTicks, or GridFirstShare of the enumerations so far. Each further
	// one may take GridGrowth times the last, or GridFinish times that if it ends the node. Beyond
	// GridMostTicks the node is branched on. Ranges: a tenth to ten times, but 2 to 10 and 1 to 20 for the factors.
	GridFirstTicks = 2e6
	GridFirstShare = 0.05
	GridGrowth     = 5
	GridFinish     = 8
	GridMostTicks  = 2e10
	// A pass is given up at GridOverrun times its plan, and the grid after GridOverruns of those. Range: 2 to 20.
	GridOverrun  = 6
	GridOverruns = 2
	// GridRecords caps the sets of each side that a thread holds at once, at 16 bytes each. With more
	// than four threads, each gets less. Range: 2^20 to 2^26.
	GridRecords = 1 << 23
	// GridPartition is about the most copies that are joined at once, within the cache. Range: 2^11 to 2^16.
	GridPartition = 1 << 14

	// A pass of CentreFrom ticks or more gets centred duals. Their search starts from the LP's, times
	// CentreFirstRate over the gap. A row that had no dual gets one only if it costs CentreLeastPrice
	// for each deviation of its use. Ranges: 10^5 to 10^7, 5 to 30, and 0 to 1.
	CentreFrom       = 1e6
	CentreFirstRate  = 14
	CentreLeastPrice = 0.2

	// CentreIndexFrom is the same for the bitmap index. Range: 10^5 to 10^7.
	CentreIndexFrom = 3e5
	// The centring values a dearer row by CentreBarrier, or by CentreIdleBarrier if it had no dual, and
	// weighs the cheap items by CentreCheapWeight. Ranges: 0.01 to 2, 0.001 to 0.1, and 0.1 to 1.
	CentreBarrier     = 0.7
	CentreIdleBarrier = 0.02
	CentreCheapWeight = 0.3

	// From ContestFrom ticks on, the tree tries each pass first, with ContestShare times its ticks, until
	// the passes add up to ContestUntil or the result is clear. The grid wins if the tree took over
	// ContestRatio times as long. That is above 1, since the tree needs no passes.
	// Ranges: 10^6 to 10^7, 1 to 3, 10^7 to 10^9, and 0.5 to 2.
	ContestFrom  = 4e6
	ContestShare = 1.8
	ContestUntil = 2e7
	ContestRatio = 1.4
)
