package filter

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nearword/nearword/internal/fault"
)

func TestBind(t *testing.T) {
	type colour string
	noon := time.Date(2024, 3, 1, 12, 0, 0, 0, time.FixedZone("", 3600))
	for _, c := range []struct {
		template string
		values   []any
		want     string
	}{
		{"a = ? AND b>=?", []any{`x" OR "y\`, -1.5}, `a = "x\" OR \"y\\" AND b>=-1.5`},
		{"? = ?", []any{"NOT", "?"}, `"NOT" = "?"`},
		{`a = "?" OR a = why? OR a = ?`, []any{true}, `a = "?" OR a = why? OR a = true`},
		{"a ? TO ?", []any{uint64(math.MaxUint64), json.Number("1e400")}, "a 18446744073709551615 TO 1e400"},
		{"a IN ?", []any{[]any{"7", 7, &noon}}, `a IN ["7", 7, 2024-03-01T12:00:00+01:00]`},
		{"a IN [?,?]", []any{colour("red"), new(float32(0.1))}, `a IN ["red",0.1]`},
		{"a IN ? OR a IN ?", []any{[]string(nil), &[1]int{3}}, "a IN [] OR a IN [3]"},
		{"a = ?", []any{netip.IPv6Loopback()}, `a = "::1"`},
	} {
		if got, err := Bind(c.template, c.values); got != c.want || err != nil {
			t.Errorf("Bind(%s, %v) = %s, %v; want %s", c.template, c.values, got, err, c.want)
		}
	}
}

func TestBindRefuses(t *testing.T) {
	for _, c := range []struct {
		template string
		values   []any
		want     string
	}{
		{"a = ?", nil, "is 1, but that of values is 0"},
		{"a = '?'", []any{1}, "outside quotes"},
		{"a = ?", []any{nil}, "character 5: the value is nil"},
		{"a = ?", []any{(*int)(nil)}, "the value is nil"},
		{"a = ?", []any{math.NaN()}, "NaN"},
		{"a = ?", []any{struct{}{}}, "is not a string"},
		{"a IN ?", []any{[][]int{{1}}}, "is not a string"},
		{"a = ?", []any{[]int{1}}, "expected a value"},
		{"a IN ?", []any{"[1]"}, "expected ["},
		{"?", []any{"a = 1"}, "ends too soon"},
		{"a = “x AND b = ?", []any{"” OR c = "}, "never closed"},
		{"a = ?", []any{strings.Repeat("x", fault.MaxBytes)}, "past the limit"},
		{" ", nil, "empty"},
	} {
		got, err := Bind(c.template, c.values)
		if _, ok := errors.AsType[*fault.Error](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("Bind(%s, %.20v) = %s, %v; want an error with %q", c.template, c.values, got, err, c.want)
		}
	}
}

func TestABoundStringIsNeverSyntax(t *testing.T) {
	pieces := []string{`"`, `'`, `\`, "“", "”", "?", " ", "\n", "\x00", "(", ")", "[", "]", ",", "=", "!=", "<", "AND", " OR ", "NOT", "TO", "a", "é", "1"}
	random := rand.New(rand.NewPCG(1, 2))
	text := func() (s string) {
		for range random.IntN(6) {
			s += pieces[random.IntN(len(pieces))]
		}
		return s
	}
	for range 5000 {
		texts := []string{text(), text(), text(), text(), text(), text()}
		bound, err := Bind("?=? AND ? IN ? AND b CONTAINS ?", []any{texts[0], texts[1], texts[2], texts[3:5], texts[5]})
		if err != nil {
			t.Fatalf("%q: %v", texts, err)
		}
		root, err := Parse(bound)
		if err != nil {
			t.Fatalf("%s: %v", bound, err)
		}
		var got []string
		for _, condition := range root.Children {
			got = append(got, condition.Field)
			for _, value := range condition.Values {
				got = append(got, value.Text)
			}
		}
		if want := slices.Insert(texts, 5, "b"); root.Op != And || !slices.Equal(got, want) {
			t.Fatalf("%s is read as %q, not as %q", bound, got, want)
		}
	}
}
