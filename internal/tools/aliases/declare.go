package main

import (
	"fmt"
	"go/ast"
	"go/doc"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
)

// A source is the exported declarations of a package.
type source struct {
	*doc.Package
	positions *token.FileSet
}

func load(dir string) (source, error) {
	names, err := filepath.Glob(filepath.Join(dir, "*.go"))
	if err != nil {
		return source{}, err
	}
	positions := token.NewFileSet()
	var files []*ast.File
	for _, name := range names {
		file, err := parser.ParseFile(positions, name, nil, parser.ParseComments)
		if err != nil {
			return source{}, err
		}
		files = append(files, file)
	}
	p, err := doc.NewFromFiles(positions, files, dir)
	return source{p, positions}, err
}

// declare returns the declarations that pass on a type or an untyped constant.
func (s source) declare(alias, original string) (string, error) {
	if i := slices.IndexFunc(s.Consts, func(v *doc.Value) bool { return slices.Contains(v.Names, original) }); i >= 0 {
		return fmt.Sprintf("%sconst %s = %s.%s\n", comment(s.Consts[i].Doc), alias, s.Name, original), nil
	}
	i := slices.IndexFunc(s.Types, func(t *doc.Type) bool { return t.Name == original })
	if i < 0 {
		return "", fmt.Errorf("package %s has no type or constant %s", s.Name, original)
	}
	t := s.Types[i]
	text := rename(t.Doc, original, alias)
	if fields, ok := t.Decl.Specs[0].(*ast.TypeSpec).Type.(*ast.StructType); ok {
		listing, err := s.fields(fields)
		if err != nil {
			return "", fmt.Errorf("listing the fields of %s: %w", original, err)
		}
		text += "\nIts fields are:\n\n" + listing
	}
	if listing := methods(t); listing != "" {
		text += "\nIts methods are:\n" + listing
	}
	return fmt.Sprintf("%stype %s = %s.%s\n%s", comment(text), alias, s.Name, original, s.constants(t)), nil
}

// fields lists a struct's exported fields, indented, with their comments but not their tags.
func (s source) fields(t *ast.StructType) (string, error) {
	var body strings.Builder
	lastLine := 0
	for _, field := range t.Fields.List {
		start := field.Pos()
		if field.Doc != nil {
			start = field.Doc.Pos()
		}
		if s.positions.Position(start).Line > lastLine+1 {
			body.WriteString("\n")
		}
		lastLine = s.positions.Position(field.End()).Line

		var names []string
		for _, name := range field.Names {
			names = append(names, name.Name)
		}
		trailing := strings.TrimSpace(comment(field.Comment.Text()))
		fmt.Fprintf(&body, "%s%s %s %s\n", comment(field.Doc.Text()), strings.Join(names, ", "), types.ExprString(field.Type), trailing)
	}
	const opening, closing = "type _ struct {\n", "}\n"
	aligned, err := format.Source([]byte(opening + strings.TrimLeft(body.String(), "\n") + closing))
	return strings.TrimSuffix(strings.TrimPrefix(string(aligned), opening), closing), err
}

// methods lists a type's methods, indented, but for those that only encoders call.
func methods(t *doc.Type) string {
	var out strings.Builder
	for _, method := range t.Methods {
		if strings.HasPrefix(method.Name, "Marshal") || strings.HasPrefix(method.Name, "Unmarshal") {
			continue
		}
		signature := method.Name + strings.TrimPrefix(types.ExprString(method.Decl.Type), "func")
		out.WriteString("\n" + prefixLines("\t", comment(method.Doc)+signature+"\n"))
	}
	return out.String()
}

// constants declares a type's constants again. Each names its type, by which go doc
// knows to show it with the alias.
func (s source) constants(t *doc.Type) string {
	var out strings.Builder
	for _, group := range t.Consts {
		out.WriteString("\nconst (\n")
		for _, spec := range group.Decl.Specs {
			value := spec.(*ast.ValueSpec)
			out.WriteString(comment(value.Doc.Text()))
			for _, name := range value.Names {
				fmt.Fprintf(&out, "%s %s = %s.%s\n", name, t.Name, s.Name, name)
			}
		}
		out.WriteString(")\n")
	}
	return out.String()
}

func comment(text string) string {
	return strings.NewReplacer("// \t", "//\t", "// \n", "//\n").Replace(prefixLines("// ", text))
}

func prefixLines(prefix, text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		out.WriteString(prefix + line)
	}
	return out.String()
}
