package nonogram

import (
	"github.com/cdcl/cdcl/encode"
	"github.com/cdcl/cdcl/encode/cnf"
)

// addLine requires the cells to show the blocks.
//
// Packed to the left, the blocks leave some cells over: the slack. Each block
// is shifted right by 0 to slack cells, and by no less than the block before.
// The shifts are in the order encoding, so each cell is tied to each block by
// one clause, and the cells determine every helper.
func addLine(b *encode.Builder, cells []cnf.Lit, blocks []int) {
	slack := slackOf(blocks, len(cells))
	if slack < 0 {
		b.Clause()
		return
	}
	var before shift
	end := 0 // of the block before, when packed
	for i, length := range blocks {
		start := end + min(i, 1)
		this := newShift(b, slack)
		for k := 1; i > 0 && k <= slack; k++ {
			b.Clause(-before[k-1], this[k-1])
		}
		for at, cell := range cells[start : start+slack+length] {
			// The block covers the cell if at-length < shift <= at.
			b.Clause(this.orAtLeast(at+1, this.orBelow(at-length+1, []cnf.Lit{cell}))...)
		}
		for at := end; at < start+slack; at++ {
			// The cell is in the gap if the block before has ended, and this one has not begun.
			b.Clause(this.orBelow(at-start+1, before.orAtLeast(at-end+1, []cnf.Lit{-cells[at]}))...)
		}
		before, end = this, start+length
	}
	for at := end; at < len(cells); at++ {
		b.Clause(before.orAtLeast(at-end+1, []cnf.Lit{-cells[at]})...)
	}
}

func slackOf(blocks []int, cells int) int {
	slack := cells + min(len(blocks), 1)
	for _, length := range blocks {
		slack -= length + 1
	}
	return slack
}

// literals estimates what addLine makes of lines of that many cells.
func literals(lines [][]int, cells int) (size int64) {
	for _, blocks := range lines {
		size += int64(10*len(blocks)*max(0, slackOf(blocks, cells)) + cells)
	}
	return size
}

// shift is a number from 0 to its length: shift[k-1] says that it is at least k.
type shift []cnf.Lit

func newShift(b *encode.Builder, slack int) shift {
	s := make(shift, slack)
	for k := 0; k < slack && b.Err() == nil; k++ {
		if s[k] = b.Helper(); k > 0 {
			b.Clause(-s[k], s[k-1])
		}
	}
	return s
}

// orAtLeast adds "the shift is at least k" to a clause, for k above 0.
func (s shift) orAtLeast(k int, clause []cnf.Lit) []cnf.Lit {
	if k > len(s) {
		return clause
	}
	return append(clause, s[k-1])
}

// orBelow adds "the shift is less than k" to a clause, for k up to the slack.
func (s shift) orBelow(k int, clause []cnf.Lit) []cnf.Lit {
	if k < 1 {
		return clause
	}
	return append(clause, -s[k-1])
}
