package counting

import (
	"slices"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/internal/shared/occur"
)

// A layout is a choice of pigeons and holes, in which each seat of each pigeon
// lies in one hole. A room of 1 is certain; a larger one is a guess until verified.
type layout struct {
	pigeons []int
	holes   []hole
}

// A door is a seat as its pigeon sees it.
type door struct {
	seat
	hole int
}

type matcher struct {
	*layout
	doors     [][]door // by pigeon
	occupants [][]seat // by hole
	sitsIn    []int    // by pigeon: its hole, or -1
	reached   occur.Marks
	enteredBy []seat // by reached hole: the seat through which the search came
}

// match seats the pigeons one by one along augmenting paths, and returns either
// the seats taken or, by Hall's theorem, a shortage.
func (l *layout) match(index *occur.Propagator) (*Shortage, []cnf.Lit) {
	m := matcher{
		layout:    l,
		doors:     make([][]door, len(l.pigeons)),
		occupants: make([][]seat, len(l.holes)),
		sitsIn:    slices.Repeat([]int{-1}, len(l.pigeons)),
		reached:   occur.NewMarks(len(l.holes)),
		enteredBy: make([]seat, len(l.holes)),
	}
	for i, h := range l.holes {
		for _, s := range h.seats {
			m.doors[s.pigeon] = append(m.doors[s.pigeon], door{s, i})
		}
	}
	for pigeon := range l.pigeons {
		if !m.place(pigeon) {
			return m.shortage(index), nil
		}
	}
	var taken []cnf.Lit
	for _, s := range slices.Concat(m.occupants...) {
		taken = append(taken, s.lit)
	}
	return nil, taken
}

func (m *matcher) place(newcomer int) bool {
	m.reached.Clear()
	for queue := []int{newcomer}; len(queue) > 0; queue = queue[1:] {
		for _, d := range m.doors[queue[0]] {
			if !m.reached.Add(d.hole) {
				continue
			}
			m.enteredBy[d.hole] = d.seat
			if len(m.occupants[d.hole]) < m.holes[d.hole].room {
				m.shift(d.hole)
				return true
			}
			for _, s := range m.occupants[d.hole] {
				queue = append(queue, s.pigeon)
			}
		}
	}
	return false
}

// shift moves each pigeon on the path to a hole with spare room one hole on.
func (m *matcher) shift(to int) {
	for to >= 0 {
		mover := m.enteredBy[to]
		from := m.sitsIn[mover.pigeon]
		m.occupants[to], m.sitsIn[mover.pigeon] = append(m.occupants[to], mover), to
		if from >= 0 {
			m.occupants[from] = slices.DeleteFunc(m.occupants[from], func(s seat) bool { return s.pigeon == mover.pigeon })
		}
		to = from
	}
}

// shortage returns the holes that the failed search reached, all of them full,
// and the pigeons that can go nowhere else.
func (m *matcher) shortage(index *occur.Propagator) *Shortage {
	s := &Shortage{index: index}
	seats := make([][]seat, len(m.holes))
	for pigeon, doors := range m.doors {
		if slices.ContainsFunc(doors, func(d door) bool { return !m.reached.Has(d.hole) }) {
			continue
		}
		for _, d := range doors {
			seats[d.hole] = append(seats[d.hole], seat{d.lit, len(s.pigeons)})
		}
		s.pigeons = append(s.pigeons, m.pigeons[pigeon])
	}
	for i, h := range m.holes {
		if m.reached.Has(i) {
			s.holes = append(s.holes, hole{seats[i], h.room, h.circuit})
		}
	}
	return s
}
