package node

import (
	"math"
	"slices"

	"github.com/mdmkphighs/mdmkp-highs/internal/core/kernel"
	"github.com/mdmkphighs/mdmkp-highs/internal/core/mip"
)

// ACE and ACIS ask only whether a window is closed, and at most nodes it is not. On 0-1 items with plain budgets
// and demands, the kernel answers that for 16 rows at once, in 16 bits. Larger weights are rounded up and
// rooms down, so a window that is open for the kernel is open in fact. The rest are worked out in full.

const (
	mostLaneSides = 128
	mostLaneTable = 1 << 18 // variables times sides
)

// lanes are a problem's sides in the kernel's form.
type lanes struct {
	groups  []kernel.Knapsacks // nil if the problem is not of that form
	rounded bool
}

// Ends returns the ends of the window if they meet or cross, and otherwise two that do not.
func (w *Windows) Ends(d *Domain, set kernel.Set) (fewest, most int64) {
	if w.endsVersion == d.version {
		return w.fewest, w.most
	}
	if w.endsVersion = d.version; w.lanes == nil {
		w.lanes, d.mostFree = newLanes(d.Problem, w.shared.sorted()), d.freeAtRoot
	}
	// The kernel's plain twin is slower than the window in full.
	if free, groups := len(d.Free), w.lanes.groups; groups != nil && free > 0 && free <= kernel.MostWindowItems && set != kernel.Go {
		taken, leftOut := set.Fits(&groups[0], d.Free[:d.mostFree], d.Lower, free, true)
		if len(groups) > 1 {
			taken, leftOut = w.lanes.fitsAll(d, set, taken, leftOut)
		}
		d.mostFree, w.fewest, w.most = free, int64(free-leftOut), int64(taken)
		if w.fewest < w.most || taken != kernel.NoRoom && !w.lanes.rounded {
			return w.fewest, w.most
		}
	}
	window := w.Of(d)
	w.fewest, w.most = window.Fewest, window.Most
	return w.fewest, w.most
}

// fitsAll adds the other groups to the first one's counts. One group's rough count may meet another's though
// the window is open, so all are then counted exactly.
func (l *lanes) fitsAll(d *Domain, set kernel.Set, taken, leftOut int) (int, int) {
	free := len(d.Free)
	narrow := func(groups []kernel.Knapsacks, items []int, rough bool) {
		for g := range groups {
			ownTaken, ownLeftOut := set.Fits(&groups[g], items, d.Lower, free, rough)
			taken, leftOut = min(taken, ownTaken), min(leftOut, ownLeftOut)
		}
	}
	if narrow(l.groups[1:], d.Free[:d.mostFree], true); taken+leftOut <= free {
		taken, leftOut = free, free
		narrow(l.groups, d.Free, false)
	}
	return taken, leftOut
}

// newLanes takes the sides of a problem, of which the last is its objective.
func newLanes(p *mip.Problem, sides []side) *lanes {
	l, n := &lanes{}, len(p.Lower)
	sides = sides[:len(sides)-1]
	mixed := func(s side) bool { return len(s.weights) == 0 || s.weights[0] < 0 && s.weights[len(s.weights)-1] > 0 }
	if len(sides) == 0 || len(sides) > mostLaneSides || n*len(sides) > mostLaneTable || slices.ContainsFunc(sides, mixed) || slices.Min(p.Lower) < 0 || slices.Max(p.Upper) > 1 {
		return l
	}
	var free []int
	for j := range n {
		if p.Lower[j] < p.Upper[j] {
			free = append(free, j)
		}
	}
	l.groups = make([]kernel.Knapsacks, (len(sides)+kernel.WindowLanes-1)/kernel.WindowLanes)
	for g := range l.groups {
		k := &l.groups[g]
		k.Weights, k.Rests, k.Spare = make([][kernel.WindowLanes]uint16, n), make([]kernel.Rest, len(free)+1), make([][kernel.WindowLanes]uint16, kernel.MostWindowItems)
		for lane := range kernel.WindowLanes {
			k.Others[0][lane], k.Rests[len(free)].Rooms[lane] = -1, math.MaxUint16 // a lane that is not in use is a budget on nothing
		}
	}
	for i, s := range sides { // dealt in turn, so that each group has budgets and demands
		l.add(p, &s, &l.groups[i%len(l.groups)], i/len(l.groups))
	}
	for g := range l.groups {
		for _, j := range free {
			l.groups[g].Rests[len(free)].Free(&l.groups[g], j, 1)
		}
	}
	return l
}

// add writes a side into a lane, in the least unit at which its weights fit.
func (l *lanes) add(p *mip.Problem, s *side, k *kernel.Knapsacks, lane int) {
	heaviest, room := s.weights[len(s.weights)-1], s.limit
	if s.weights[0] < 0 {
		heaviest, k.Others[0][lane], k.Others[1][lane] = -s.weights[0], 0, -1
	}
	unit := max((heaviest+kernel.MostWindowWeight-1)/kernel.MostWindowWeight, 1)
	l.rounded = l.rounded || unit > 1
	for at, j := range s.vars {
		weight := s.weights[at]
		room -= min(weight*p.Lower[j], weight*p.Upper[j])
		k.Weights[j][lane] = uint16((max(weight, -weight) + unit - 1) / unit)
	}
	k.Medians[lane] = int16(k.Weights[s.vars[len(s.vars)/2]][lane])
	root := &k.Rests[len(k.Rests)-1]
	if root.Rooms[lane] = 0; room >= 0 {
		root.Rooms[lane] = int32(min(room/unit, math.MaxInt32-1) + 1)
	}
}
