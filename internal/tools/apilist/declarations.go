package apilist

import (
	"fmt"
	"go/types"
	"slices"
)

type lister struct {
	module  string
	aliases map[*types.TypeName]types.Object // the first public name of each hidden type
	reached []*types.Named                   // the module's types that some line names
	lines   []string
}

func newLister(module string, packages []*types.Package) *lister {
	l := &lister{module: module, aliases: map[*types.TypeName]types.Object{}}
	for _, pkg := range packages {
		for _, object := range exported(pkg) {
			_, isType := object.(*types.TypeName)
			named, ok := types.Unalias(object.Type()).(*types.Named)
			if isType && ok && named.TypeArgs() == nil && l.isHidden(named.Obj()) && l.aliases[named.Obj()] == nil {
				l.aliases[named.Obj()] = object
			}
		}
	}
	return l
}

// isHidden reports whether a type is the module's, but not to be named from outside.
func (l *lister) isHidden(name *types.TypeName) bool {
	return l.owns(name.Pkg()) && (!name.Exported() || isInternal(name.Pkg().Path()))
}

func exported(pkg *types.Package) (objects []types.Object) {
	for _, name := range pkg.Scope().Names() {
		if object := pkg.Scope().Lookup(name); object.Exported() {
			objects = append(objects, object)
		}
	}
	return objects
}

func (l *lister) add(format string, args ...any) {
	l.lines = append(l.lines, fmt.Sprintf(format, args...))
}

func (l *lister) declarations(pkg *types.Package) {
	for _, object := range exported(pkg) {
		name, spelt := l.qualified(object), l.spell(object.Type())
		switch object := object.(type) {
		case *types.Const:
			l.add("%s const %s = %s", name, spelt, object.Val().ExactString())
		case *types.Var:
			l.add("%s var %s", name, spelt)
		case *types.Func:
			l.add("%s %s", name, spelt)
		case *types.TypeName:
			if object.IsAlias() && name != spelt {
				l.add("%s type = %s", name, spelt)
			}
		}
	}
}

// members lists a type with its exported fields and methods, promoted ones included.
func (l *lister) members(t *types.Named) {
	name := l.typeName(t)
	if _, ok := t.Underlying().(*types.Struct); ok {
		l.add("%s type%s struct", name, l.typeParams(t.TypeParams()))
		l.fields(name, t)
	} else { // An interface is one line, since a new method breaks those who implement it.
		l.add("%s type%s %s", name, l.typeParams(t.TypeParams()), l.spell(t.Underlying()))
	}
	onValues := types.NewMethodSet(t)
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if !method.Obj().Exported() {
			continue
		}
		kind := "method"
		if onValues.Lookup(nil, method.Obj().Name()) == nil {
			kind = "pointer method"
		}
		l.add("%s.%s %s%s", name, method.Obj().Name(), kind, l.signature(method.Type().(*types.Signature)))
	}
}

func (l *lister) fields(name string, t *types.Named) {
	structs := []*types.Struct{t.Underlying().(*types.Struct)}
	for i := 0; i < len(structs); i++ {
		for j := range structs[i].NumFields() {
			field := structs[i].Field(j)
			if inner := embeddedStruct(field); inner != nil && !slices.Contains(structs, inner) {
				structs = append(structs, inner)
			}
			if selected, _, _ := types.LookupFieldOrMethod(t, true, nil, field.Name()); selected != field {
				continue // unexported, or shadowed
			}
			kind := "field"
			if i > 0 {
				kind = "promoted field" // which a literal cannot set
			}
			l.add("%s.%s %s %s", name, field.Name(), kind, l.fieldType(structs[i], j))
		}
	}
}

func embeddedStruct(field *types.Var) *types.Struct {
	if !field.Embedded() {
		return nil
	}
	t := field.Type()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	inner, _ := t.Underlying().(*types.Struct)
	return inner
}
