package filter

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/fault"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		`a = 1`:                        `"a" IN [1]`,
		`"a b"!='it\'s "x" \\ \n'`:     `(NOT "a b" IN ["it's \"x\" \\ \\n"])`,
		`"price">=5`:                   `"price" >= "5"`,
		`a CONTAINS to`:                `"a" CONTAINS "to"`,
		`a.b -1.5 TO 2`:                `"a.b" "-1.5" TO "2"`,
		`a IN [x, "y z",] OR a IN []`:  `("a" IN [x, "y z"] OR "a" IN [])`,
		`a < 1 OR b > 2 and not c = 3`: `("a" < "1" OR ("b" > "2" AND (NOT "c" IN [3])))`,
		`(a EXISTS OR b NOT EXISTS) AND c IS NOT NULL`: `(("a" EXISTS OR (NOT "b" EXISTS)) AND (NOT "c" IS NULL))`,
		`a NOT STARTS WITH x AND a CONTAINS O'Neil`:    `((NOT "a" STARTS WITH "x") AND "a" CONTAINS "O'Neil")`,
		`at > 2020-01-01T10:00:00+02:00`:               `"at" > "2020-01-01T10:00:00+02:00"`,
		`state = or AND state IN [IN, "OR"]`:           `("state" IN [or] AND "state" IN [IN, "OR"])`,
	} {
		if root, err := Parse(text); err != nil || root.String() != want {
			t.Errorf("Parse(%q) = %v, %v; want %s", text, root, err, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		`é =`:                            "at character 4: the filter ends too soon; expected a value",
		`a == 1`:                         `at character 4: found "=", but expected a value`,
		`a = new york`:                   `at character 9: found "york", but expected AND, OR or the end`,
		`a = "x`:                         "at character 5: this quotation mark is never closed",
		`(a = 1`:                         "at character 7: the filter ends too soon; expected AND, OR or a closing bracket",
		`a IN [1 2]`:                     `at character 9: found "2", but expected a comma or ]`,
		`a IS x`:                         "expected NULL or EMPTY",
		`a`:                              "expected =, !=",
		`a = 1 AND AND`:                  "expected the name of a field",
		strings.Repeat("(", 65) + "a":    "limit of 64 levels",
		strings.Repeat("NOT ", 65) + "a": "limit of 64 levels",
		strings.Repeat("1,", 2049):       "limit of 2048 words",
		strings.Repeat(" ", 64<<10+1):    "limit of 64 KiB",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%.40q) gives %v; want %s", text, err, want)
		}
	}
}

// checkParse holds for any text: it is refused with a place, or what it parses to
// prints as a filter that means the same.
func checkParse(t *testing.T, text string) (parsed bool) {
	root, err := Parse(text)
	if e, ok := errors.AsType[*fault.Error](err); err != nil && (!ok || e.Position == 0 && !strings.Contains(e.Message, "limit")) {
		t.Fatalf("%q: %v", text, err)
	}
	if root == nil {
		return false
	}
	if again, err := Parse(root.String()); err == nil && again.String() != root.String() || err != nil && !strings.Contains(err.Error(), "limit") {
		t.Fatalf("%q prints as %s, which is %v, %v", text, root, again, err)
	}
	return true
}

func TestRandomFilters(t *testing.T) {
	pieces := strings.Split(`a = 1|b < 2|a|é|AND|OR|NOT|IN|TO|IS|NULL|EXISTS|(|)|[|]|,|"|'|\|=|!=|>=|!`, "|")
	rng, parsed := rand.New(rand.NewPCG(1, 1)), 0
	for range 20_000 {
		var text strings.Builder
		for range rng.IntN(7) {
			text.WriteString(pieces[rng.IntN(1+rng.IntN(len(pieces)))] + " "[:min(rng.IntN(4), 1)])
		}
		if checkParse(t, text.String()) {
			parsed++
		}
	}
	if parsed < 100 {
		t.Errorf("only %d random filters were valid", parsed)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`NOT (a IN [1, "b"] OR c 1 TO 2) AND d IS NOT EMPTY`)
	f.Fuzz(func(t *testing.T, text string) { checkParse(t, text) })
}
