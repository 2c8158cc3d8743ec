package encode

import "fmt"

// Encoding names one way to turn a family of constraints into clauses.
// docs/encodings.md gives the size and strength of each.
type Encoding string

// The encodings, by family.
const (
	Auto Encoding = "auto" // every family's default, which goes by the constraint's size

	// At most one.
	Pairwise   Encoding = "pairwise"
	Sequential Encoding = "sequential"
	Commander  Encoding = "commander"
	Product    Encoding = "product"
	Bimander   Encoding = "bimander"

	// Cardinality.
	SequentialCounter  Encoding = "sequential-counter"
	Totalizer          Encoding = "totalizer"
	ModuloTotalizer    Encoding = "modulo-totalizer"
	CardinalityNetwork Encoding = "cardinality-network"

	// Weighted sums.
	BDD                  Encoding = "bdd"
	GeneralizedTotalizer Encoding = "generalized-totalizer"
	Adder                Encoding = "adder"

	// The form in which an integer variable is made. The others are linked on demand.
	Direct Encoding = "direct"
	Order  Encoding = "order"
	Binary Encoding = "binary"
)

type family int

const (
	atMostOneFamily family = iota
	cardinalityFamily
	weightedFamily
	integerFamily
	familyCount
)

func (f family) members() []Encoding {
	return [familyCount][]Encoding{
		{Pairwise, Sequential, Commander, Product, Bimander},
		{SequentialCounter, Totalizer, ModuloTotalizer, CardinalityNetwork},
		{BDD, GeneralizedTotalizer, Adder},
		{Direct, Order, Binary},
	}[f]
}

// Encodings lists every encoding, [Auto] first.
func Encodings() []Encoding {
	all := []Encoding{Auto}
	for f := range familyCount {
		all = append(all, f.members()...)
	}
	return all
}

// Use selects each encoding for the later constraints of its family. [Auto]
// brings back all the defaults.
func (b *Builder) Use(encodings ...Encoding) {
	for _, e := range encodings {
		if !b.use(e) {
			b.fail(fmt.Errorf("unknown encoding %q: use one of %v", e, Encodings()))
		}
	}
}

func (b *Builder) use(wanted Encoding) bool {
	if wanted == Auto {
		clear(b.encodings[:])
		return true
	}
	for f := range familyCount {
		for _, e := range f.members() {
			if e == wanted {
				b.encodings[f] = e
				return true
			}
		}
	}
	return false
}
