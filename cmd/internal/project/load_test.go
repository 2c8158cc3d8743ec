package project

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const (
	root   = "../../.."
	module = "github.com/cdcl/cdcl/"
)

func load(t *testing.T, mode packages.LoadMode, patterns ...string) []*packages.Package {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{Dir: root, Mode: packages.NeedName | mode, BuildFlags: []string{"-pgo=off"}}, patterns...)
	if err != nil || len(loaded) == 0 || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("cannot load %v: %v", patterns, err)
	}
	return loaded
}

// public loads the packages that other modules can import.
func public(t *testing.T, mode packages.LoadMode) []*packages.Package {
	t.Helper()
	return slices.DeleteFunc(load(t, mode, "./encode/...", "./tseitin/...", "./puzzles/...", "./solver/..."),
		func(p *packages.Package) bool { return strings.Contains(p.PkgPath, "/internal") })
}

func short(path string) string { return strings.TrimPrefix(path, module) }
