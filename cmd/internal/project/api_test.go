package project

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

var update = flag.Bool("update", false, "add what is newly exported to docs/api.txt")

const apiListing = root + "/docs/api.txt"

// TestAPI holds the library to docs/api.txt, in which each line is one promise.
// A line that no longer holds is an incompatible change, and -update keeps it.
func TestAPI(t *testing.T) {
	listing, err := os.ReadFile(apiListing)
	if err != nil && !*update {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(listing), func(r rune) bool { return r == '\n' || r == '\r' })
	var exported []string
	for _, p := range public(t, packages.NeedTypes) {
		for _, feature := range features(p.Types) {
			exported = append(exported, short(p.PkgPath)+": "+feature)
		}
	}
	for _, line := range missingFrom(exported, promised) {
		t.Errorf("incompatible change; this no longer holds:\n%s", line)
	}
	added := missingFrom(promised, exported)
	if *update {
		lines := slices.Sorted(slices.Values(append(promised, added...)))
		if err := os.WriteFile(apiListing, []byte(strings.Join(lines, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if len(added) > 0 {
		t.Errorf("to promise these, run: go test ./cmd/internal/project -run TestAPI -update\n%s", strings.Join(added, "\n"))
	}
}

func missingFrom(have, want []string) []string {
	return slices.DeleteFunc(slices.Clone(want), func(line string) bool { return slices.Contains(have, line) })
}

// lister describes a package so that a compatible change only adds lines.
type lister struct {
	pkg   *types.Package
	lines []string
}

func features(pkg *types.Package) []string {
	l := &lister{pkg: pkg}
	for _, name := range pkg.Scope().Names() {
		if object := pkg.Scope().Lookup(name); object.Exported() {
			l.object(object)
		}
	}
	return l.lines
}

func (l *lister) add(format string, args ...any) {
	l.lines = append(l.lines, fmt.Sprintf(format, args...))
}

func (l *lister) object(object types.Object) {
	switch name := object.Name(); object := object.(type) {
	case *types.Const:
		if strings.HasPrefix(name, "Max") { // limits may be raised
			l.add("const %s %s", name, l.text(object.Type()))
		} else {
			l.add("const %s %s = %s", name, l.text(object.Type()), object.Val().ExactString())
		}
	case *types.Var:
		l.add("var %s %s", name, l.text(object.Type()))
	case *types.Func:
		l.add("func %s%s", name, l.signature(object))
	case *types.TypeName:
		l.named(name, object.Type())
	}
}

func (l *lister) named(name string, typ types.Type) {
	switch underlying := typ.Underlying().(type) {
	case *types.Struct:
		l.add("type %s struct", name)
		for field := range underlying.Fields() {
			if field.Exported() {
				l.add("type %s struct, %s %s", name, field.Name(), l.text(field.Type()))
			}
		}
		if types.Comparable(typ) {
			l.add("type %s struct, comparable", name)
		}
	case *types.Interface:
		// All on one line, as a new method breaks those who implement it.
		var methods []string
		for method := range underlying.Methods() {
			if method.Exported() {
				methods = append(methods, method.Name()+l.signature(method))
			} else if !slices.Contains(methods, "sealed") {
				methods = append(methods, "sealed")
			}
		}
		l.add("type %s interface { %s }", name, strings.Join(methods, "; "))
		return
	default:
		l.add("type %s %s", name, l.text(underlying))
	}
	byValue := types.NewMethodSet(typ)
	for selection := range types.NewMethodSet(types.NewPointer(typ)).Methods() {
		if method := selection.Obj().(*types.Func); method.Exported() && byValue.Lookup(l.pkg, method.Name()) != nil {
			l.add("method (%s) %s%s", name, method.Name(), l.signature(method))
		} else if method.Exported() {
			l.add("method (*%s) %s%s", name, method.Name(), l.signature(method))
		}
	}
}

func (l *lister) signature(f *types.Func) string { return strings.TrimPrefix(l.text(f.Type()), "func") }

func (l *lister) text(typ types.Type) string {
	return types.TypeString(withoutNames(typ), func(p *types.Package) string {
		if p == l.pkg {
			return ""
		}
		return p.Name()
	})
}

// withoutNames drops the names of parameters and results, which are no promise.
func withoutNames(typ types.Type) types.Type {
	signature, ok := typ.(*types.Signature)
	if !ok || signature.TypeParams() != nil {
		return typ
	}
	strip := func(tuple *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range tuple.Variables() {
			vars = append(vars, types.NewParam(0, nil, "", withoutNames(v.Type())))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(nil, nil, nil, strip(signature.Params()), strip(signature.Results()), signature.Variadic())
}
