package grid

import "github.com/mdmkphighs/mdmkp-highs/internal/core/kernel"

// Partitions hold records by the top bits of their hashes. A look-up at random in a large table
// would wait for memory, but each partition can be joined within the cache.
type partitions struct {
	kernel.Bins
	size  int // the records in full blocks
	full  [1 << kernel.BinBits][]*kernel.Block
	spare *spare
}

// reset empties the partitions, and makes 2^bits of them.
func (p *partitions) reset(bits int) {
	for k, b := range &p.Current {
		if b != nil {
			p.spare.blocks = append(append(p.spare.blocks, b), p.full[k]...)
			p.Current[k], p.Filled[k], p.full[k] = nil, 0, p.full[k][:0]
		}
	}
	p.Shift, p.size = uint64(64-bits), 0
	for k := range 1 << bits {
		p.Current[k] = p.spare.take()
	}
}

func (p *partitions) scatter(set kernel.Set, records []kernel.Record) {
	for at := set.Scatter(&p.Bins, records); at < len(records); at = set.Scatter(&p.Bins, records) {
		k := records[at].Hash >> p.Shift
		p.full[k], p.Current[k], p.size = append(p.full[k], p.Current[k]), p.spare.take(), p.size+kernel.BlockRecords
		records = records[at+1:]
	}
}

// blocks returns how many blocks a partition has.
func (p *partitions) blocks(k int) int { return len(p.full[k]) + 1 }

func (p *partitions) block(k, at int) []kernel.Record {
	if at < len(p.full[k]) {
		return p.full[k][at][:]
	}
	return p.Current[k][:p.Filled[k]]
}

// A spare holds the blocks that are not in use.
type spare struct {
	blocks []*kernel.Block
	made   int
}

// take returns a block. New ones are made in slabs that double, up to a size.
func (s *spare) take() *kernel.Block {
	const leastSlab, mostSlab = 64, 4096
	if len(s.blocks) == 0 {
		size := min(max(s.made, leastSlab), mostSlab)
		slab := roomFor[kernel.Block](size)[:size]
		for k := range slab {
			s.blocks = append(s.blocks, &slab[size-1-k])
		}
		s.made += size
	}
	b := s.blocks[len(s.blocks)-1]
	s.blocks = s.blocks[:len(s.blocks)-1]
	return b
}
