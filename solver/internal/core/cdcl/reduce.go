package cdcl

import "math"

const (
	reduceInterval = 1000
	trackedGlues   = 64
)

type reduceSchedule struct{ count, next int64 }

// tiers sort learnt clauses by glue. Those up to core stay for as long as they
// are used at all, and those up to middle while they are used often.
type tiers struct {
	core, middle uint32
	uses         [trackedGlues]int64 // how often clauses of each glue took part in a conflict
}

func (t *tiers) reset() { t.core, t.middle = 2, 6 }

// adapt sets the limits so that the tiers account for half, and for nine
// tenths, of all uses. It reports whether they changed.
func (t *tiers) adapt() bool {
	total := int64(0)
	for _, n := range t.uses {
		total += n
	}
	if total == 0 {
		return false
	}
	core, middle := t.core, t.middle
	t.core, t.middle = t.glueCovering(total/2), t.glueCovering(total*9/10)
	return core != t.core || middle != t.middle
}

func (t *tiers) glueCovering(uses int64) uint32 {
	glue := uint32(0)
	for uses -= t.uses[0]; uses > 0; uses -= t.uses[glue] {
		glue++
	}
	return max(glue, 1)
}

// protects reports whether a reduction must keep a learnt clause.
func (t *tiers) protects(i info) bool {
	return i.glue() <= t.core && i.age() < maxAge || i.glue() <= t.middle && i.age() <= 1
}

func (s *Solver) currentTiers() *tiers { return &s.tiers[oneIf(s.mode.stable)] }

func (s *Solver) reduceDue() bool { return s.stats.Conflicts >= s.reduction.next && !s.cfg.NoForget }

// reduce forgets the learnt clauses that promise least, to keep propagation fast.
func (s *Solver) reduce() {
	r := &s.reduction
	r.count++
	if s.callIsLong() {
		r.next = s.stats.Conflicts + s.interval(reduceInterval*math.Sqrt(float64(r.count)))
	} else {
		// A stream of easy calls has little use for old clauses.
		r.next = s.stats.Conflicts + s.interval(reduceInterval)
	}
	if s.uses(AdaptTiers) && s.currentTiers().adapt() {
		s.succeeded(AdaptTiers)
	}
	candidates := s.rankForgettable()
	// The share that goes rises from a half towards nine tenths.
	share := 0.9 - 0.4/math.Log10(float64(r.count+9))
	for _, key := range candidates[:int(share*float64(len(candidates)))] {
		s.observe(Forgot, noLit, s.arena.lits(ref(key)))
		s.discard(ref(key))
	}
	s.collectGarbage()
	s.renewReserves()
	s.audit("a reduction")
}

// rankForgettable ages the learnt clauses, and returns those that may go: by
// falling glue, then by falling size.
func (s *Solver) rankForgettable() []uint64 {
	const sizeBits = 16
	s.sorter.reset()
	if s.census.firstLearnt == noRef {
		return nil
	}
	limits := s.currentTiers()
	for c := range s.arena.from(s.census.firstLearnt) {
		i := s.arena.info(c)
		if !i.learnt() {
			continue
		}
		s.arena.setInfo(c, i.withAge(i.age()+1))
		if !limits.protects(i) && s.impliedBy(c, s.arena.lits(c)) == noVariable {
			s.sorter.add(^(i.glue()<<sizeBits | min(s.arena.size(c), 1<<sizeBits-1)), uint32(c))
		}
	}
	return s.sorter.sorted()
}
