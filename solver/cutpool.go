package solver

import (
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/mdmkphighs/mdmkp-highs/internal/program"
)

// The cutPool holds the global cuts and lazy rows of all workers. A node takes
// only those that its LP solution breaks, so its LP stays small.
type cutPool struct {
	adding sync.Mutex
	known  map[string]bool
	rows   atomic.Pointer[[]program.Row]
}

func (c *cutPool) add(row program.Row) {
	key := fmt.Sprint(*row.Sum, row.Lower, row.Upper)
	c.adding.Lock()
	defer c.adding.Unlock()
	if c.known[key] {
		return
	}
	if c.known == nil {
		c.known = map[string]bool{}
	}
	c.known[key] = true
	c.rows.Store(new(append(c.all(), row)))
}

func (c *cutPool) all() []program.Row {
	if rows := c.rows.Load(); rows != nil {
		return *rows
	}
	return nil
}
