package textio

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	byteOrderMark = '\ufeff'
	dosEndOfFile  = 0x1a
)

// decode returns r as clean UTF-8.
func decode(r *bufio.Reader, clean *cleaner) (io.Reader, error) {
	if _, err := r.Peek(4); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	head, _ := r.Peek(min(r.Buffered(), 512)) // only what has come: a pipe may be slow
	if wide := wideEncoding(head); wide != nil {
		return transform.NewReader(wide.NewDecoder().Reader(r), clean), nil
	}
	if kind := container(head); kind != "" {
		return nil, errors.New("is " + kind)
	}
	return transform.NewReader(r, clean), nil
}

// container describes the files that people mistake for text, or returns "".
func container(head []byte) string {
	const tarMagicAt = 257
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return "a zip archive or a spreadsheet, not text; unpack it, or save it as text"
	case len(head) > tarMagicAt && head[tarMagicAt-1] == 0 && bytes.HasPrefix(head[tarMagicAt:], []byte("ustar")):
		return "a tar archive, not text; unpack it first"
	}
	return ""
}

// wideEncoding recognises UTF-32 and UTF-16 by their mark. Unmarked UTF-16 shows
// by its zero bytes, which text in a narrow encoding never has.
func wideEncoding(head []byte) encoding.Encoding {
	has := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var zeros [2]int // at even and at odd offsets
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(side int) bool { return zeros[side] > len(head)/8 && zeros[side] > 8*zeros[1-side] }
	switch {
	case has("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case has("\xff\xfe"), mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case has("\xfe\xff"), mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// cleaner turns every line end into "\n", drops byte-order marks (joined files
// have several) and DOS end marks, and reads stray bytes as Windows-1252.
type cleaner struct {
	transform.NopResetter
	afterCR bool
	legacy  bool
}

func (c *cleaner) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	if !c.afterCR && len(src) <= len(dst) && isClean(src) {
		return copy(dst, src), len(src), nil
	}
	for nSrc < len(src) {
		if len(dst)-nDst < utf8.UTFMax {
			return nDst, nSrc, transform.ErrShortDst
		}
		r, size := rune(src[nSrc]), 1
		if r >= utf8.RuneSelf {
			if !atEOF && !utf8.FullRune(src[nSrc:]) {
				return nDst, nSrc, transform.ErrShortSrc
			}
			if r, size = utf8.DecodeRune(src[nSrc:]); size == 1 {
				r, c.legacy = charmap.Windows1252.DecodeByte(src[nSrc]), true
			}
		}
		nSrc += size
		switch {
		case r == '\n' && c.afterCR, r == byteOrderMark, r == dosEndOfFile:
		case r == '\r':
			nDst += utf8.EncodeRune(dst[nDst:], '\n')
		default:
			nDst += utf8.EncodeRune(dst[nDst:], r)
		}
		c.afterCR = r == '\r'
	}
	return nDst, nSrc, nil
}

// isClean is the fast way through for text that needs no change.
func isClean(text []byte) bool {
	const markStart = 0xef
	return bytes.IndexByte(text, '\r') < 0 && bytes.IndexByte(text, dosEndOfFile) < 0 &&
		bytes.IndexByte(text, markStart) < 0 && utf8.Valid(text)
}
