package proof

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"

	"github.com/cdcl/cdcl/encode/cnf"
)

// appendBinary appends a clause as binary DRAT has it: each literal as a
// varint of twice its variable plus its sign, then a zero.
func appendBinary(buf []byte, clause []cnf.Lit) []byte {
	for _, l := range clause {
		buf = binary.AppendUvarint(buf, uint64(l.Var())<<1|uint64(uint32(l)>>31))
	}
	return append(buf, 0)
}

// maxDecimal is the most bytes that a number takes, with its sign and a space.
const maxDecimal = 21

// appendDecimals appends each number and a space. An LRAT proof is little else,
// so numbers below 10^8 are written as one word, without a loop over digits.
func appendDecimals[T cnf.Lit | ID](buf []byte, numbers ...T) []byte {
	at := len(buf)
	buf = slices.Grow(buf, maxDecimal*len(numbers))
	buf = buf[:cap(buf)]
	for _, number := range numbers {
		sign := int64(number) >> 63
		magnitude := uint64((int64(number) ^ sign) - sign)
		buf[at] = '-'
		at -= int(sign)
		if magnitude-1 < 1e8-1 {
			digits := spreadDigits(uint32(magnitude))
			padding := bits.TrailingZeros64(digits) &^ 7
			binary.LittleEndian.PutUint64(buf[at:], (digits|0x3030303030303030)>>(padding&63))
			at += 8 - padding>>3
		} else {
			at = len(strconv.AppendUint(buf[:at], magnitude, 10))
		}
		buf[at] = ' '
		at++
	}
	return buf[:at]
}

// spreadDigits returns the eight decimal digits of n, one a byte, the most
// significant in the lowest byte. It halves all groups of digits at once, and
// divides by multiplying: 10486/2^20 stands for 1/100 and 103/2^10 for 1/10.
func spreadDigits(n uint32) uint64 {
	fours := uint64(n/10000) | uint64(n%10000)<<32
	hundreds := (fours * 10486 >> 20) & 0x0000007f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := (twos * 103 >> 10) & 0x000f000f000f000f
	return tens | (twos-10*tens)<<8
}
