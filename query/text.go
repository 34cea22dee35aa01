package query

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/invertedindex"
)

// This file reads and writes options as flags and URLs spell them.

func matchNames() []string   { return []string{"any", "all"} }
func rankingNames() []string { return []string{"default", "bm25"} }
func syntaxNames() []string  { return []string{"lenient", "plain", "strict"} }

func marshalName[T ~uint8](value T, names []string) ([]byte, error) {
	if int(value) >= len(names) {
		return nil, fmt.Errorf("%T(%d) has no name", value, value)
	}
	return []byte(names[value]), nil
}

func unmarshalName[T ~uint8](value *T, text []byte, names []string) error {
	i := slices.Index(names, strings.ToLower(string(text)))
	if i < 0 {
		return fmt.Errorf("choose from %s", strings.Join(names, ", "))
	}
	*value = T(i)
	return nil
}

// MarshalText returns "auto", or the distance.
func (t Typos) MarshalText() ([]byte, error) {
	if t == TyposAuto {
		return []byte("auto"), nil
	}
	return strconv.AppendInt(nil, int64(t.distance()), 10), nil
}

// UnmarshalText reads what MarshalText returns.
func (t *Typos) UnmarshalText(text []byte) error {
	switch n, err := strconv.Atoi(string(text)); {
	case strings.EqualFold(string(text), "auto"):
		*t = TyposAuto
	case err != nil || n < 0:
		return errors.New("choose from auto, 0, 1, 2, 3")
	case n > fault.MaxDistance:
		return fmt.Errorf("the edit distance is past the limit of %d", fault.MaxDistance)
	default:
		*t = cmp.Or(Typos(n), Typos0)
	}
	return nil
}

// MarshalText returns "any" or "all".
func (m Match) MarshalText() ([]byte, error) { return marshalName(m, matchNames()) }

// UnmarshalText reads what MarshalText returns.
func (m *Match) UnmarshalText(text []byte) error { return unmarshalName(m, text, matchNames()) }

// MarshalText returns "default" or "bm25".
func (r Ranking) MarshalText() ([]byte, error) { return marshalName(r, rankingNames()) }

// UnmarshalText reads what MarshalText returns.
func (r *Ranking) UnmarshalText(text []byte) error { return unmarshalName(r, text, rankingNames()) }

// MarshalText returns "lenient", "plain" or "strict".
func (s Syntax) MarshalText() ([]byte, error) { return marshalName(s, syntaxNames()) }

// UnmarshalText reads what MarshalText returns.
func (s *Syntax) UnmarshalText(text []byte) error { return unmarshalName(s, text, syntaxNames()) }

// ParseSort reads "price:asc", "price:desc" or "title:natural". A field alone is ascending.
func ParseSort(text string) (Sort, error) {
	field, direction := text, "asc"
	if i := strings.LastIndexByte(text, ':'); i >= 0 {
		field, direction = text[:i], strings.ToLower(strings.TrimSpace(text[i+1:]))
	}
	if field = strings.TrimSpace(field); field == "" || !slices.Contains([]string{"asc", "desc", "natural"}, direction) {
		return Sort{}, fault.In("sort", "found %.80q, but expected FIELD:asc or FIELD:desc, or FIELD:natural", text)
	}
	if direction == "natural" {
		return SortNatural(field), nil
	}
	return Sort{field, direction == "desc"}, nil
}

// ParseFields reads a list of fields with optional weights, such as "title^3,body".
func ParseFields(text string) (fields []invertedindex.Field, err error) {
	for item := range strings.SplitSeq(text, ",") {
		field, err := invertedindex.ParseField(item)
		if err != nil {
			return nil, fault.In("fields", "%v", err)
		}
		fields = append(fields, field)
	}
	return fields, nil
}
