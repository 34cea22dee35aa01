package apilist

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// spell writes a type much as Go does, and notes the module's types in it as reached.
func (l *lister) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		var args []string
		for arg := range t.TypeArgs().Types() {
			args = append(args, l.spell(arg))
		}
		return l.typeName(t.Origin()) + bracket(args)
	case *types.Pointer:
		return "*" + l.spell(t.Elem())
	case *types.Slice:
		return "[]" + l.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), l.spell(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", l.spell(t.Key()), l.spell(t.Elem()))
	case *types.Chan:
		return [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + l.spell(t.Elem())
	case *types.Signature:
		return "func" + l.signature(t)
	case *types.Struct:
		var fields []string
		for i := range t.NumFields() {
			fields = append(fields, t.Field(i).Name()+" "+l.fieldType(t, i))
		}
		return "struct{" + strings.Join(fields, "; ") + "}"
	case *types.Interface:
		return l.interfaceType(t)
	default:
		return t.String()
	}
}

func (l *lister) owns(pkg *types.Package) bool {
	return pkg != nil && strings.HasPrefix(pkg.Path()+"/", l.module+"/")
}

func (l *lister) typeName(t *types.Named) string {
	if l.owns(t.Obj().Pkg()) && !slices.Contains(l.reached, t) {
		l.reached = append(l.reached, t)
	}
	if alias := l.aliases[t.Obj()]; alias != nil {
		return l.qualified(alias)
	}
	return l.qualified(t.Obj())
}

// qualified names an object by its package's path, less the module's.
func (l *lister) qualified(object types.Object) string {
	switch pkg := object.Pkg(); {
	case pkg == nil:
		return object.Name()
	case pkg.Path() == l.module:
		return pkg.Name() + "." + object.Name()
	default:
		return strings.TrimPrefix(pkg.Path(), l.module+"/") + "." + object.Name()
	}
}

func (l *lister) signature(s *types.Signature) string {
	params, results := l.tuple(s.Params()), l.tuple(s.Results())
	if last := len(params) - 1; s.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	text := l.typeParams(s.TypeParams()) + "(" + strings.Join(params, ", ") + ")"
	switch len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	}
	return text + " (" + strings.Join(results, ", ") + ")"
}

func (l *lister) tuple(t *types.Tuple) (spelt []string) {
	for v := range t.Variables() {
		spelt = append(spelt, l.spell(v.Type()))
	}
	return spelt
}

func (l *lister) typeParams(list *types.TypeParamList) string {
	var params []string
	for param := range list.TypeParams() {
		params = append(params, param.String()+" "+l.spell(param.Constraint()))
	}
	return bracket(params)
}

func bracket(items []string) string {
	if items == nil {
		return ""
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// fieldType includes the tag, since users' JSON depends on it.
func (l *lister) fieldType(s *types.Struct, i int) string {
	if s.Tag(i) == "" {
		return l.spell(s.Field(i).Type())
	}
	return l.spell(s.Field(i).Type()) + " `" + s.Tag(i) + "`"
}

func (l *lister) interfaceType(t *types.Interface) string {
	if t.Empty() {
		return "any"
	} else if !t.IsMethodSet() {
		return t.String() // a constraint
	}
	var methods []string
	for method := range t.Methods() {
		if method.Exported() {
			methods = append(methods, method.Name()+l.signature(method.Signature()))
		} else if !slices.Contains(methods, "unexported methods") {
			methods = append(methods, "unexported methods")
		}
	}
	return "interface{" + strings.Join(methods, "; ") + "}"
}
