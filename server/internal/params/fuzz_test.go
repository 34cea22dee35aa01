package params

import (
	"bytes"
	"encoding/json"
	"testing"
	"time"

	"github.com/nearword/nearword/server/internal/problem"
)

// FuzzSet reads any text as a body and as a query string, into every kind of place.
func FuzzSet(f *testing.F) {
	for _, seed := range []string{
		`{"n":3,"page":null,"text":"é","list":["a"],"names":["b"],"items":[1,{}],"raw":[["x"]],"nested":{"flag":true},"vector":[]}`,
		`{"when":"2030-01-31 12:00:00","share":0.5,"n":99999999999999999999}`, `{"n":-1}`, `[]`, `{"n":`,
		`n=3&text=a+b&list=a,,b&list=c&names=x&raw=["x"]&when=2030-01-31T12:00:00+01:00&flag=true&share=1e-3`, `n=1&n=2`, `%zz`, `vector=`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var (
			n    int
			raw  json.RawMessage
			when time.Time
		)
		set := Set{
			"n": &n, "page": new(*int), "text": new(string), "flag": new(bool), "share": new(float64), "when": &when,
			"list": new([]string), "names": new(Names), "items": new(Items), "raw": &raw, "vector": NoVectors, "ignored": nil,
		}
		fromQuery := set.Query(text, "invalid_")
		set["nested"] = Func(func(value []byte) error { return Set{"flag": new(bool)}.Nested(value, "invalid_nested") })
		fromBody := set.JSON([]byte(text), "invalid_")
		for _, err := range []error{fromQuery, fromBody} {
			if e := problem.As(err); err != nil && (e == nil || e.Status != 400) {
				t.Fatalf("the error is not a refusal: %v", err)
			}
		}
		if _, err := when.MarshalJSON(); err != nil || n < 0 || n+n < 0 || raw != nil && !json.Valid(raw) {
			t.Fatalf("read %v, %d and %q", when, n, raw)
		}
		if fromBody == nil && !json.Valid([]byte(text)) {
			t.Fatal("invalid JSON was accepted")
		}
	})
}

func FuzzCountAgreesWithADecoder(f *testing.F) {
	for _, seed := range []string{`[]`, `[ 1, [2, 3], {"a": [], "b,": "\"],"} ]`, `{"a":{},"b":[[]]}`, `"[1,2]"`, `[1,"\`} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		items, values := Count(text)
		if !json.Valid(text) {
			return
		}
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.UseNumber()
		if wantItems, wantValues := decodeAndCount(decoder); items != wantItems || values != wantValues {
			t.Fatalf("counted %d items and %d values, want %d and %d", items, values, wantItems, wantValues)
		}
	})
}

func decodeAndCount(decoder *json.Decoder) (items, values int) {
	token, _ := decoder.Token()
	opening, ok := token.(json.Delim)
	if !ok {
		return 0, 0
	}
	for ; decoder.More(); items++ {
		if opening == '{' {
			decoder.Token() // the key
		}
		_, inner := decodeAndCount(decoder)
		values += 1 + inner
	}
	decoder.Token()
	return items, values
}
