package separators

import "math"

// A lifting is an inequality Σ coefficient × z ≤ limit over some 0-1 items, valid
// for a budget with this much room, to which items are added one at a time.
//
// Each step is a knapsack problem. Coefficients are small where weights are not,
// so the table goes by value (Zemel, 1989).
type lifting struct {
	room, limit int64
	lightest    []int64 // the least weight at which the left side reaches each value
}

// clear leaves no item on the left side.
func (l *lifting) clear() { l.lightest = append(l.lightest[:0], 0) }

// add puts an item on the left side.
func (l *lifting) add(weight, coefficient int64) {
	for range coefficient {
		l.lightest = append(l.lightest, math.MaxInt64)
	}
	for value := int64(len(l.lightest)) - 1; value > 0 && coefficient > 0; value-- {
		l.lightest[value] = min(l.lightest[value], l.lightest[max(value-coefficient, 0)]+weight)
	}
}

// best returns the greatest left side that fits in room, or -1 if nothing does.
func (l *lifting) best(room int64) int64 {
	value := 0
	for value < len(l.lightest) && l.lightest[value] <= room {
		value++
	}
	return int64(value - 1)
}

// liftUp adds an item that was held at 0, and returns its coefficient.
func (l *lifting) liftUp(weight int64) int64 {
	coefficient := l.limit - l.best(l.room-weight)
	l.add(weight, coefficient)
	return coefficient
}

// liftDown adds an item that was held at 1, and returns its coefficient.
func (l *lifting) liftDown(weight int64) int64 {
	l.room += weight
	coefficient := l.best(l.room) - l.limit
	l.limit += coefficient
	l.add(weight, coefficient)
	return coefficient
}
