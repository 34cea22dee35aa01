package nearword_test

import (
	"os/exec"
	"reflect"
	"regexp"
	"testing"

	"github.com/nearword/nearword"
)

func TestGoDocShowsTheFieldsBehindAnAlias(t *testing.T) {
	for _, value := range []any{nearword.Document{}, nearword.Query{}, nearword.Hit{}} {
		alias := reflect.TypeOf(value)
		text, err := exec.CommandContext(t.Context(), "go", "doc", ".", alias.Name()).Output()
		succeed(t, err)
		for field := range alias.Fields() {
			declared := regexp.MustCompile(`(?m)^\s+(\w+, )*` + field.Name + `\b`)
			if field.IsExported() && !declared.Match(text) {
				t.Errorf(`go doc does not show %s.%s; run "go generate ."`, alias.Name(), field.Name)
			}
		}
	}
}
