package kernel

import "math/bits"

// These are the inner loops of package grid's hash join, which explains the terms.

// A word of places has six fields. Each holds a place within a cell, below a bit for the carry into the next.
const (
	PlaceBits  = 9
	CellSteps  = 1 << PlaceBits
	FieldBits  = PlaceBits + 1
	WordFields = 6

	fieldOnes = (1<<(FieldBits*WordFields) - 1) / (1<<FieldBits - 1)
	carries   = fieldOnes << PlaceBits

	// Blur is the steps by which the sum of a pair's two distances to a wall may exceed its slack,
	// since four coordinates are rounded down.
	Blur = 4
)

// A Tag holds a set's cost in steps, and above that the ids of its two subsets. The tag of a set is the sum of theirs.
type Tag uint64

// CostBits is the size of a tag's cost.
const CostBits = 16

// Cost returns the cost.
func (t Tag) Cost() int32 { return int32(uint16(t)) }

// ID returns the id of the subset from the first or second list.
func (t Tag) ID(half int) int32 { return int32(t>>(CostBits+half*IDBits)) & (1<<IDBits - 1) }

// IDBits is the size of an id in a tag.
const IDBits = 24

// A Subset is half of a set.
type Subset struct {
	Hash, First, Second uint64 // of its cell, and its two words of places
	Tag                 Tag
}

// A Record is a set in one cell.
type Record struct {
	Hash uint64 // of the cell
	Tag  Tag
}

// A Run is the sets that one subset makes with each of a list.
type Run struct {
	One     Subset
	Factors [2]uint64 // what each word's cells are multiplied by for the hash

	// For copies.
	Masks          [2]uint64 // the carries of the fields that are in use
	Limit, Further uint64    // the most that a copy costs, and the cost of crossing a whole cell
}

func (r *Run) with(e *Subset) (record Record, places [2]uint64) {
	first, second := r.One.First+e.First, r.One.Second+e.Second
	hash := r.One.Hash + e.Hash + (first&carries>>PlaceBits)*r.Factors[0] + (second&carries>>PlaceBits)*r.Factors[1]
	return Record{hash, r.One.Tag + e.Tag}, [2]uint64{first &^ carries, second &^ carries}
}

// A Filter is a Bloom filter that sets two bits of one word for each hash.
type Filter struct {
	Words []uint64 // a power of two of them
	Shift uint64   // of a hash, down to the bits that pick its word; below 64
}

func (f *Filter) word(hash uint64) *uint64 {
	return &f.Words[hash>>(f.Shift&63)&uint64(len(f.Words)-1)]
}

// The layout of Bins.
const (
	BlockRecords = 256
	BinBits      = 10 // at most: more places to write than that would not stay in the cache
)

// A Block is a piece of a bin.
type Block [BlockRecords]Record

// Bins take records by the top bits of their hashes.
type Bins struct {
	Shift   uint64 // at least 64 − BinBits, and below 64
	Current [1 << BinBits]*Block
	Filled  [1 << BinBits]uint8
}

func markGo(f *Filter, records []Record) {
	for _, r := range records {
		*f.word(r.Hash) |= 1<<(r.Hash>>26&63) | 1<<(r.Hash>>32&63)
	}
}

func keepGo(f *Filter, records, out []Record) (n int) {
	for _, r := range records {
		word := *f.word(r.Hash)
		out[n] = r
		n += int(word >> (r.Hash >> 26 & 63) & (word >> (r.Hash >> 32 & 63)) & 1)
	}
	return n
}

func streamGo(_ *Filter, run *Run, many []Subset, out []Record) {
	for k := range many {
		out[k], _ = run.with(&many[k])
	}
}

func spreadGo(run *Run, many []Subset, out []Record) (sets, n int) {
	for ; sets < len(many) && n < len(out); sets++ {
		own := n
		record, places := run.with(&many[sets])
		out[n], n = record, n+1
		left := run.Limit - uint64(record.Tag.Cost())
		reach := min(left+Blur, CellSteps) * fieldOnes
		// The second word's walls go one bit lower, so that one loop serves both.
		for walls := (places[0]+reach)&run.Masks[0] | (places[1]+reach)&run.Masks[1]>>1; walls != 0; walls &= walls - 1 {
			bit := bits.TrailingZeros64(walls)
			word, shift, before := ^bit&1, bit|1-PlaceBits, out[own:n]
			step := run.Factors[word] << shift
			cost := uint64(max(CellSteps-Blur-int64(places[word]>>shift&(CellSteps-1)), 0))
			for move := step; cost <= left; move, cost = move+step, cost+run.Further {
				if n+len(before) > len(out) {
					return sets, own
				}
				for _, r := range before {
					out[n] = Record{r.Hash + move, r.Tag + Tag(cost)}
					n += int((uint64(r.Tag.Cost()) + cost - run.Limit - 1) >> 63)
				}
			}
		}
	}
	return sets, n
}

func scatterGo(b *Bins, records []Record) int {
	for k, r := range records {
		bin := r.Hash >> (b.Shift & 63) & (1<<BinBits - 1)
		b.Current[bin][b.Filled[bin]] = r
		if b.Filled[bin]++; b.Filled[bin] == 0 {
			return k
		}
	}
	return len(records)
}
