package occur

// Lists holds a list of numbers for each key, all in one array. It is built in
// two passes over the same pairs: Count each, call Allocate, and Put each.
type Lists struct {
	// Once built, the list of key k is items[bounds[k]:bounds[k+1]].
	bounds []uint32
	items  []uint32
}

// NewLists returns empty lists for the keys below n.
func NewLists(n int) Lists { return Lists{bounds: make([]uint32, n+2)} }

// Count announces one item for the key.
func (l *Lists) Count(key int) { l.bounds[key+2]++ }

// Allocate makes room for the items that were announced.
func (l *Lists) Allocate() {
	for i := 1; i < len(l.bounds); i++ {
		l.bounds[i] += l.bounds[i-1]
	}
	l.items = make([]uint32, l.bounds[len(l.bounds)-1])
}

// Put appends an announced item to the key's list.
func (l *Lists) Put(key, item int) {
	l.items[l.bounds[key+1]] = uint32(item)
	l.bounds[key+1]++
}

// Of returns the key's items, in the order of Put.
func (l *Lists) Of(key int) []uint32 { return l.items[l.bounds[key]:l.bounds[key+1]] }

// Sets is a union-find forest over the integers below its length.
type Sets []int32

// NewSets returns n sets of one member each.
func NewSets(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = -1 // a root holds its negated size
	}
	return s
}

// Find returns the member that stands for i's set.
func (s Sets) Find(i int) int {
	for s[i] >= 0 {
		if grandparent := s[s[i]]; grandparent >= 0 {
			s[i] = grandparent
		}
		i = int(s[i])
	}
	return i
}

// Union merges the sets of a and b, and reports whether they were apart.
func (s Sets) Union(a, b int) bool {
	a, b = s.Find(a), s.Find(b)
	if a == b {
		return false
	}
	if s[a] > s[b] {
		a, b = b, a
	}
	s[a] += s[b]
	s[b] = int32(a)
	return true
}
