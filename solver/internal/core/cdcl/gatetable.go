package cdcl

import "iter"

// A gateTable finds gates by the hash of their normal form. It chains them, and
// so takes a third of a map's memory. Links are a gate's index plus one, or 0.
type gateTable struct {
	heads []uint32
	slots []gateSlot // by gate
}

// A gateSlot has the key 0 while its gate is not in the table.
type gateSlot struct{ key, next uint32 }

func newGateTable(gates int) gateTable {
	return gateTable{make([]uint32, gates+1), make([]gateSlot, gates)}
}

func (t *gateTable) head(key uint32) *uint32 { return &t.heads[uint64(key)*uint64(len(t.heads))>>32] }

func (t *gateTable) insert(gate, key uint32) {
	head := t.head(key)
	t.slots[gate], *head = gateSlot{key, *head}, gate+1
}

// remove takes a gate out, if it is in.
func (t *gateTable) remove(gate uint32) {
	if slot := &t.slots[gate]; slot.key != 0 {
		link := t.head(slot.key)
		for *link != gate+1 {
			link = &t.slots[*link-1].next
		}
		*link, slot.key = slot.next, 0
	}
}

func (t *gateTable) withKey(key uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for link := *t.head(key); link != 0; link = t.slots[link-1].next {
			if t.slots[link-1].key == key && !yield(link-1) {
				return
			}
		}
	}
}
