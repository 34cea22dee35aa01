package payload

import (
	"bytes"
	"encoding/json"
	"io"
	"reflect"
	"testing"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/server/internal/problem"
)

// accepted reports whether there is no error. Any error must be the client's.
func accepted(t *testing.T, err error) bool {
	if e := problem.As(err); err != nil && (e == nil || e.Status >= 500) {
		t.Fatalf("the error is not a refusal: %v", err)
	}
	return err == nil
}

// decodeAll is the plain twin of JSON: it returns the values that follow each other in text.
func decodeAll(text []byte) ([]any, error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	for values := []any{}; ; {
		var value any
		if err := decoder.Decode(&value); err == io.EOF {
			return values, nil
		} else if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
}

// checkDocuments checks that lines has n documents as the engine would store them.
func checkDocuments(t *testing.T, lines []byte, n int) {
	for line := range bytes.Lines(lines) {
		clean, err := document.Clean(line)
		if n--; err != nil || string(clean)+"\n" != string(line) {
			t.Fatalf("the line %q is not a clean document: %v", line, err)
		}
	}
	if n != 0 {
		t.Fatalf("the count is off by %d for %q", n, lines)
	}
}

func FuzzJSON(f *testing.F) {
	for _, seed := range []string{
		`[]`, `[{"id":1},{"id":"b","a":[{"c":null}]}]`, "{\"id\":1}\r\n\n{\"a\":\"}\\\"\"}\n", "[ {\n\"a\": 1e9 } ]\n",
		`[{"id":1}`, `[{"id":1},]`, `[,{}]`, `{}{}`, `{"a":"\`, `[{}] x`, `[[{}]]`, `{"a":NaN}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		body, err := Text(body, "")
		if !accepted(t, err) {
			return
		}
		want, twinErr := decodeAll(body)
		if len(want) == 1 {
			if items, ok := want[0].([]any); ok {
				want = items
			}
		}
		valid := twinErr == nil
		for _, value := range want {
			_, isObject := value.(map[string]any)
			valid = valid && isObject
		}
		lines, n, err := JSON(body)
		if !accepted(t, err) {
			if mayBeDeep := bytes.Count(body, []byte("["))+bytes.Count(body, []byte("{")) > document.MaxDepth; valid && !mayBeDeep {
				t.Fatalf("valid documents were refused: %v", err)
			}
			return
		}
		checkDocuments(t, lines, n)
		if got, _ := decodeAll(lines); !valid || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, want %v (%v)", got, want, twinErr)
		}
	})
}

func FuzzCSV(f *testing.F) {
	f.Add([]byte("id,name,price:number,sold:BOOLEAN\n1,\"a, \"\"b\"\"\",-1.5e3,True\n2,,,\n"), "")
	f.Add([]byte("id; name;\r1; x;"), ";")
	f.Add([]byte(":number,:string\n1,\n"), "")
	f.Add([]byte("a\tb\n\"1\n2\"\t3\n"), "\t")
	f.Add([]byte("a,b\n1\n"), "\xff")
	f.Fuzz(func(t *testing.T, body []byte, delimiter string) {
		body, err := Text(body, "")
		if !accepted(t, err) {
			return
		}
		if lines, n, err := CSV(body, delimiter, 1<<20); accepted(t, err) {
			checkDocuments(t, lines, n)
		}
	})
}

func FuzzIDs(f *testing.F) {
	for _, seed := range []string{`[]`, ` [1, "a\nb", -2.50e3] `, `[1,{}]`, `{"a":1}`, `[1`, ``} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		lines, n, err := IDs(body)
		if !accepted(t, err) {
			return
		}
		sent, _ := decodeAll(body)
		want := sent[0].([]any)
		for i, id := range want {
			if number, ok := id.(json.Number); ok {
				want[i] = number.String()
			}
		}
		if got, _ := decodeAll(lines); !reflect.DeepEqual(got, want) || n != len(want) || n != bytes.Count(lines, []byte("\n")) {
			t.Fatalf("got %d ids in %q, want %v", n, lines, want)
		}
	})
}

func FuzzText(f *testing.F) {
	f.Add([]byte("caf\xe9"), "windows-1252")
	f.Add([]byte("\xff\xfea\x00\xd8"), "utf-8")
	f.Add([]byte("\xef\xbb\xbfa\x00"), "")
	f.Add([]byte("\x82\xa0"), "shift_jis")
	f.Fuzz(func(t *testing.T, body []byte, charset string) {
		if text, err := Text(body, charset); accepted(t, err) && (!utf8.Valid(text) || bytes.Contains(text, []byte{0})) {
			t.Fatalf("%q is not text", text)
		}
	})
}
