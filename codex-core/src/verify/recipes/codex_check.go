// Checks the syntax and the types of each file that it is given, and builds none of them.
package main

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"os"
	"strings"
)

// packages takes the standard library as it is compiled, and the user's own packages from their source.
type packages struct{ compiled, source types.Importer }

func (all packages) Import(path string) (*types.Package, error) {
	if strings.HasPrefix(path, ".") || strings.HasPrefix(path, "/") {
		return nil, os.ErrNotExist
	}
	if found, err := all.compiled.Import(path); err == nil {
		return found, nil
	}
	return all.source.Import(path)
}

func report(place token.Position, message string) {
	fmt.Printf("%s:%d:%d: %s\n", place.Filename, place.Line, place.Column, strings.ReplaceAll(message, "\n", " "))
}

func check(path string, files *token.FileSet, all packages) {
	file, err := parser.ParseFile(files, path, nil, 0)
	if list, isSyntax := err.(scanner.ErrorList); isSyntax {
		report(list[0].Pos, "syntax error: "+list[0].Msg)
		return
	} else if err != nil {
		panic(err)
	}
	settings := types.Config{Importer: all, Error: func(err error) {
		// A further line about the same error starts with a tab.
		if found := err.(types.Error); !strings.HasPrefix(found.Msg, "\t") {
			report(files.Position(found.Pos), found.Msg)
		}
	}}
	_, _ = settings.Check("main", files, []*ast.File{file}, nil)
}

func main() {
	files := token.NewFileSet()
	all := packages{importer.ForCompiler(files, "gc", nil), importer.ForCompiler(files, "source", nil)}
	for _, path := range os.Args[1:] {
		check(path, files, all)
	}
	fmt.Println("codex-done")
}
