package dimacs

// room grows a formula in few steps, towards the size that the share of the file
// read so far suggests. Growing by append would copy a large formula a dozen
// times, and leave several times its size to the collector.
type room struct{ clauses, lits int }

const (
	leastRoom = 1 << 16 // below this, append does well enough
	// maxGrowth bounds one step, so a header or a file's size that misleads costs little.
	maxGrowth = 8
)

func (r *room) ensure(p *parser, moreLits int) {
	f := p.formula
	if clauses := f.NumClauses(); clauses >= max(r.clauses, leastRoom) {
		r.clauses = nextRoom(clauses, p.shareOfClauses())
		f.Grow(r.clauses-clauses, 0)
	}
	if lits := f.NumLits() + moreLits; lits > max(r.lits, leastRoom) {
		r.lits = nextRoom(lits, p.shareOfBytes())
		f.Grow(0, r.lits-f.NumLits())
	}
}

// nextRoom returns the room to make for used items, which are a share of all.
func nextRoom(used int, share float64) int {
	const most = 1<<31 - 1
	now := float64(used)
	next := 1.5 * now
	if share > 0 {
		if next = 1.03 * now / share; next > maxGrowth*now {
			next = min(next/5, maxGrowth*now) // stop well short, so that the last copy is a small one
		}
	}
	return int(min(max(next, 1.125*now), most))
}

func (p *parser) shareOfClauses() float64 {
	if p.numClauses < p.header.clauses {
		return float64(p.numClauses) / float64(p.header.clauses)
	}
	return 0
}

func (p *parser) shareOfBytes() float64 {
	if done, total := p.file.Progress(); done < total && !p.file.Compressed() {
		return float64(done) / float64(total)
	}
	return p.shareOfClauses()
}
