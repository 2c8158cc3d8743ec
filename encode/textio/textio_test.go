package textio

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/iotest"
	"time"
	"unicode/utf8"

	"github.com/klauspost/compress/zstd"
)

func readAll(r io.Reader) (string, error) {
	f, err := NewReader(context.Background(), "f", r)
	if err != nil {
		return "", err
	}
	text, err := f.ReadAll(1 << 20)
	return text, errors.Join(err, f.Close())
}

func TestEncodings(t *testing.T) {
	for name, saved := range map[string]string{
		"plain":             "a é\nb\n",
		"mark and CRLF":     "\ufeffa é\r\nb\r\n",
		"CR":                "a é\rb\r",
		"joined files":      "\ufeffa é\n\ufeffb\n\x1a",
		"Windows-1252":      "a \xe9\nb\n",
		"UTF-16LE":          "\xff\xfea\x00 \x00\xe9\x00\n\x00b\x00\n\x00",
		"UTF-16BE":          "\xfe\xff\x00a\x00 \x00\xe9\x00\n\x00b\x00\n",
		"unmarked UTF-16LE": "a\x00 \x00\xe9\x00\n\x00b\x00\n\x00",
		"unmarked UTF-16BE": "\x00a\x00 \x00\xe9\x00\n\x00b\x00\n",
	} {
		for _, r := range []io.Reader{strings.NewReader(saved), iotest.OneByteReader(strings.NewReader(saved))} {
			if got, err := readAll(r); got != "a é\nb\n" || err != nil {
				t.Errorf("%s: got %q, %v", name, got, err)
			}
		}
	}
}

func TestCompressedFilesAreWholeOrAnError(t *testing.T) {
	want, err := os.ReadFile("testdata/numbers.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, ext := range []string{"gz", "bz2", "xz", "lzma", "zst"} {
		stored, err := os.ReadFile("testdata/numbers.txt." + ext)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := readAll(bytes.NewReader(stored)); got != string(want) || err != nil {
			t.Errorf("%s: got %d bytes, %v", ext, len(got), err)
		}
		for cut := 5; cut < len(stored); cut++ {
			if got, err := readAll(bytes.NewReader(stored[:cut])); err == nil {
				t.Errorf("%s cut at %d of %d: got %d bytes and no error", ext, cut, len(stored), len(got))
			}
		}
	}
}

func TestEndlessExpansionIsRefused(t *testing.T) {
	encoder, err := zstd.NewWriter(nil)
	if err != nil {
		t.Fatal(err)
	}
	frame := encoder.EncodeAll(bytes.Repeat([]byte{' '}, 1<<20), nil)
	f, err := NewReader(t.Context(), "bomb", bytes.NewReader(bytes.Repeat(frame, 1000)))
	if err != nil {
		t.Fatal(err)
	}
	if n, err := io.Copy(io.Discard, f); err == nil || !strings.Contains(err.Error(), "bomb: expands") || n > 2*MaxFreeExpansion {
		t.Errorf("read %d bytes, then %v", n, err)
	}
}

func TestSilentPipeIsAbandoned(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	r, w := io.Pipe()
	t.Cleanup(func() { _ = w.Close() })
	if _, err := NewReader(ctx, "pipe", r); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestRefusals(t *testing.T) {
	if _, err := Open(t.Context(), "absent"); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "absent: ") {
		t.Errorf("missing file: %v", err)
	}
	if _, err := Open(t.Context(), "testdata"); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("folder: %v", err)
	}
	if _, err := readAll(strings.NewReader("PK\x03\x04....")); err == nil || !strings.Contains(err.Error(), "zip") {
		t.Errorf("zip: %v", err)
	}
	if _, err := readAll(strings.NewReader(strings.Repeat("x", 1<<20+1))); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("long file: %v", err)
	}
}

func TestExcerptAlignsTheCaret(t *testing.T) {
	if got := ErrorAt("f", "変\t?", 4, "no").Excerpt(); got != "変 ?\n   ^" {
		t.Errorf("got %q", got)
	}
	long := strings.Repeat("a", 500) + "?" + strings.Repeat("b", 500)
	line, caret, _ := strings.Cut(ErrorAt("f", long, 500, "no").Excerpt(), "\n")
	if len(line) > 130 || line[len(caret)-1] != '?' {
		t.Errorf("got\n%s\n%s", line, caret)
	}
}

func FuzzNewReader(f *testing.F) {
	for _, seed := range []string{"a\r\n\xe9", "\xff\xfea\x00", "\x1f\x8b\x08", "\xfd7zXZ\x00", "BZh91AY&SY"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, saved []byte) {
		text, err := readAll(bytes.NewReader(saved))
		if err == nil && (!utf8.ValidString(text) || strings.ContainsAny(text, "\r\ufeff")) {
			t.Errorf("unclean text %q", text)
		}
	})
}
