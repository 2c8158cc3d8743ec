package project

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// importRules are those of docs/architecture.md. A package follows the first
// rule that matches it, and may also import the standard library. A pattern
// that ends in /... matches a path and all below it.
var importRules = []struct{ packages, mayImport string }{
	{"encode/cnf", ""},
	{"encode/model", "encode/cnf"},
	{"encode/textio", "golang.org/x/text/... github.com/klauspost/compress/... github.com/ulikunitz/xz/..."},
	{"encode/yamlfile", "encode/textio encode/internal/suggest gopkg.in/yaml.v3 golang.org/x/text/..."},
	{"encode/dimacs", "encode encode/cnf encode/textio"},
	{"encode/problem/...", "encode encode/cnf encode/textio encode/yamlfile encode/problem/... encode/internal/... tseitin/... gopkg.in/yaml.v3 golang.org/x/text/... github.com/thedatashed/xlsxreader"},
	{"encode/...", "encode/cnf encode/model encode/totalizer encode/internal/..."},
	{"puzzles/internal/puzzletest", "encode/... solver/..."}, // only tests import it
	// A front-end knows no engine.
	{"tseitin/...", "encode encode/cnf encode/textio tseitin/... golang.org/x/text/..."},
	{"puzzles/...", "encode encode/cnf encode/textio encode/yamlfile encode/problem puzzles/... golang.org/x/net/html gopkg.in/yaml.v3 golang.org/x/text/..."},
	// A checker shares no reasoning with an engine.
	{"solver/proof", "encode/cnf"},
	{"solver/check", "encode/cnf solver/proof"},
	{"solver/internal/lcg/lcgtest", "encode/..."}, // only tests import it
	// Inside the solver, a role builds only on those before it.
	{"solver/internal/shared/...", "encode/cnf solver/proof solver/internal/shared/..."},
	{"solver/internal/core/...", "encode/cnf solver/proof solver/internal/shared/... solver/internal/core/..."},
	{"solver/internal/special/gauss", "encode/cnf solver/proof solver/internal/shared/... solver/internal/core/cdcl"},    // to complete a guess
	{"solver/internal/special/counting", "encode/cnf solver/proof solver/internal/shared/... solver/internal/core/cdcl"}, // to confirm a hole's room
	{"solver/internal/special/...", "encode/cnf solver/proof solver/internal/shared/..."},
	{"solver/internal/dispatch", "encode/cnf solver/proof solver/internal/shared/... solver/internal/core/... solver/internal/special/..."},
	// An engine knows no front-end.
	{"solver/...", "encode/cnf encode/model encode/totalizer solver/proof solver/internal/..."},
}

func matches(pattern, path string) bool {
	if tree, ok := strings.CutSuffix(pattern, "/..."); ok {
		return path == tree || strings.HasPrefix(path, tree+"/")
	}
	return path == pattern
}

func isStandard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".")
}

// allowed returns what a library package may import, and whether it has a rule.
func allowed(path string) ([]string, bool) {
	for _, rule := range importRules {
		if matches(rule.packages, path) {
			return strings.Fields(rule.mayImport), true
		}
	}
	return nil, false
}

func TestImportRules(t *testing.T) {
	for _, p := range load(t, packages.NeedImports, "./...") {
		name := short(p.PkgPath)
		patterns, ruled := allowed(name)
		if !ruled && !matches("cmd/...", name) {
			t.Errorf("%s has no import rule", name)
		}
		for path := range p.Imports {
			fits := func(pattern string) bool { return matches(pattern, short(path)) }
			switch {
			case (path == "C" || path == "runtime/cgo") && name != "cmd/libipasir":
				t.Errorf("%s uses cgo", name)
			case strings.HasPrefix(path, module) && strings.HasSuffix(path, "test") && !strings.HasSuffix(name, "test"):
				t.Errorf("%s imports %s, which is for tests", name, short(path))
			case ruled && slices.Contains([]string{"log", "flag", "os/exec", "os/signal", "net", "net/http"}, path):
				t.Errorf("%s imports %s, which is a program's business", name, path)
			case ruled && !isStandard(path) && !slices.ContainsFunc(patterns, fits):
				t.Errorf("%s must not import %s", name, short(path))
			case strings.Contains(path, "nats-io") && !matches("cmd/cdcl-cluster/...", name):
				t.Errorf("%s imports %s, which only the cluster may", name, path)
			}
		}
	}
}

func TestTopLevel(t *testing.T) {
	entries, err := os.ReadDir(root)
	if err != nil {
		t.Fatal(err)
	}
	known := strings.Fields("cmd encode tseitin puzzles solver testdata docs dist")
	for _, entry := range entries {
		if name := entry.Name(); entry.IsDir() && name[0] != '.' && !slices.Contains(known, name) {
			t.Errorf("%s does not belong at the top level", name)
		}
	}
}

func TestPublicPackagesHaveExamples(t *testing.T) {
	for _, p := range public(t, packages.NeedFiles) {
		tests, _ := filepath.Glob(filepath.Join(p.Dir, "*_test.go"))
		if !slices.ContainsFunc(tests, func(path string) bool {
			text, _ := os.ReadFile(path)
			return bytes.Contains(text, []byte("\nfunc Example")) && bytes.Contains(text, []byte("// Output:"))
		}) {
			t.Errorf("%s has no runnable Example", short(p.PkgPath))
		}
	}
}
