package query

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/invertedindex"
)

// This file reads and writes options as flags and URLs spell them.

func typosNames() []string   { return []string{"auto", "0", "1", "2", "3"} }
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
func (t Typos) MarshalText() ([]byte, error) { return marshalName(t, typosNames()) }

// UnmarshalText reads what MarshalText returns.
func (t *Typos) UnmarshalText(text []byte) error {
	if n, err := strconv.Atoi(string(text)); err == nil && n > int(Typos3-Typos0) {
		return fmt.Errorf("the edit distance is past the limit of %d", Typos3-Typos0)
	}
	return unmarshalName(t, text, typosNames())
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

// ParseSort reads "price:asc" or "price:desc". A field alone is ascending.
func ParseSort(text string) (Sort, error) {
	field, direction := text, "asc"
	if i := strings.LastIndexByte(text, ':'); i >= 0 {
		field, direction = text[:i], strings.ToLower(strings.TrimSpace(text[i+1:]))
	}
	if field = strings.TrimSpace(field); field == "" || direction != "asc" && direction != "desc" {
		return Sort{}, fault.In("sort", "found %.80q, but expected FIELD:asc or FIELD:desc", text)
	}
	return Sort{field, direction == "desc"}, nil
}

// ParseFields reads a list of fields with optional weights, such as "title^3,body".
func ParseFields(text string) (fields []invertedindex.Field, err error) {
	for item := range strings.SplitSeq(text, ",") {
		name, weight, weighted := strings.Cut(item, "^")
		field := invertedindex.Field{Name: strings.TrimSpace(name)}
		if weighted {
			if field.Weight, err = strconv.ParseFloat(strings.TrimSpace(weight), 64); err != nil || field.Weight == 0 {
				return nil, fault.In("fields", "the weight of %q must be a number above 0, not %q", field.Name, weight)
			}
		}
		if err := field.Validate(); err != nil {
			return nil, fault.In("fields", "%v", err)
		}
		fields = append(fields, field)
	}
	return fields, nil
}
