package project

import (
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"
	"testing"

	"golang.org/x/tools/go/packages"
)

// A textio.Pattern is compiled on first use, so a faulty one would otherwise wait for the input that needs it.
func TestPatternsCompile(t *testing.T) {
	found := 0
	for _, p := range load(t, packages.NeedSyntax|packages.NeedTypes|packages.NeedTypesInfo, "./encode/...", "./tseitin/...", "./puzzles/...", "./cmd/cdcl/...", "./cmd/internal/...") {
		for _, file := range p.Syntax {
			for node := range ast.Preorder(file) {
				call, ok := node.(*ast.CallExpr)
				if !ok || types.ExprString(call.Fun) != "textio.Pattern" {
					continue
				}
				found++
				if expr := p.TypesInfo.Types[call.Args[0]].Value; expr == nil {
					t.Errorf("%s: the pattern is no constant", p.Fset.Position(call.Pos()))
				} else if _, err := regexp.Compile(constant.StringVal(expr)); err != nil {
					t.Errorf("%s: %v", p.Fset.Position(call.Pos()), err)
				}
			}
		}
	}
	if found == 0 {
		t.Error("no pattern was found")
	}
}
