package textio_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/cdcl/cdcl/encode/textio"
)

func Example() {
	// As Notepad saves it: UTF-16, with a mark and CRLF.
	saved := "\xff\xfea\x00\r\x00\n\x00b\x00 \x00?\x00"
	file, err := textio.NewReader(context.Background(), "notes.txt", strings.NewReader(saved))
	if err != nil {
		log.Fatal(err)
	}
	text, err := file.ReadAll(1 << 20)
	if err != nil {
		log.Fatal(err)
	}
	fault := textio.ErrorAt(file.Name(), text, strings.Index(text, "?"), "expected a name")
	fmt.Println(fault)
	fmt.Println(fault.Excerpt())
	// Output:
	// notes.txt:2:3: expected a name
	// b ?
	//   ^
}
