package conquer

import (
	"encoding/binary"
	"errors"

	"github.com/cdcl/cdcl/encode/cnf"
	"github.com/cdcl/cdcl/solver/proof"
)

// Every stored object is a sequence of lists, each of signed varints and a closing zero.

var errMalformed = errors.New("its data is malformed")

func appendList[T cnf.Lit | proof.ID](data []byte, list ...T) []byte {
	for _, n := range list {
		data = binary.AppendVarint(data, int64(n))
	}
	return append(data, 0)
}

// decoder reads lists. After a fault it has no more data, and err is set.
type decoder struct {
	data []byte
	err  error
}

func (d *decoder) more() bool { return len(d.data) > 0 }

// readList appends the next list, whose numbers must be from -limit to limit.
func readList[T cnf.Lit | proof.ID](d *decoder, list []T, limit T) []T {
	for {
		n, size := binary.Varint(d.data)
		if size <= 0 || n > int64(limit) || n < -int64(limit) {
			d.data, d.err = nil, errMalformed
			return list
		}
		if d.data = d.data[size:]; n == 0 {
			return list
		}
		list = append(list, T(n))
	}
}

func encodeLists(lists ...[]cnf.Lit) []byte {
	var data []byte
	for _, list := range lists {
		data = appendList(data, list...)
	}
	return data
}

func decodeLists(data []byte, numVars int) ([][]cnf.Lit, error) {
	var lists [][]cnf.Lit
	d := decoder{data: data}
	for d.more() {
		lists = append(lists, readList(&d, nil, cnf.Lit(numVars)))
	}
	return lists, d.err
}

// encodeFormula writes a list of the last variable, if there is one, and then the clauses.
func encodeFormula(f *cnf.Formula) []byte {
	data := appendList(nil, []cnf.Lit{cnf.Lit(f.NumVars())}[:min(1, f.NumVars())]...)
	for _, clause := range f.Clauses() {
		data = appendList(data, clause...)
	}
	return data
}

func decodeFormula(data []byte) (*cnf.Formula, error) {
	f, d := &cnf.Formula{}, decoder{data: data}
	list := readList[cnf.Lit](&d, nil, cnf.MaxVar)
	for _, last := range list {
		f.Declare(int(last))
	}
	for d.more() {
		list = readList(&d, list[:0], cnf.Lit(f.NumVars()))
		f.Add(list...)
	}
	return f, errors.Join(d.err, f.Err())
}
