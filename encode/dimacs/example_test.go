package dimacs_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/cdcl/cdcl/encode/dimacs"
	"github.com/cdcl/cdcl/encode/textio"
)

func Example() {
	ctx := context.Background()
	// For a file on disk, compressed or not, use textio.Open.
	file, err := textio.NewReader(ctx, "f.cnf", strings.NewReader("p cnf 2 3\n1 2 0 -1 0\n"))
	if err != nil {
		log.Fatal(err)
	}
	instance, err := dimacs.Read(file, dimacs.Options{Warn: func(w *textio.Error) { fmt.Println(w) }})
	if err != nil {
		log.Fatal(err)
	}
	if err := dimacs.Write(ctx, os.Stdout, instance.CNF, nil); err != nil {
		log.Fatal(err)
	}
	// Output:
	// f.cnf:1:1: the header declares 3 clauses, but the file has 2
	// p cnf 2 2
	// 1 2 0
	// -1 0
}
