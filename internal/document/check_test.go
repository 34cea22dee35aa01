package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

var seeds = []string{
	`{"id":1,"a":{"b":[1,-0.5e+3,true,null,{"c":"x"},[]],"":{}},"a.b":"\"\\\/\b\f\n\r\t"}`,
	"{\n \"k\\u00e9y\" : \"\\ud83d\\ude00 \\ud83d \\udc00\\ud83d\\ude00 é\" ,\r\n\t\"n\" : [ 9007199254740993 ]\n}\n",
	"{\"a\":\"x\xff\xfey\"}", "{\"a\x01\":1}", "{\"a\":\"\\n\x01\"}", `{"a":"\x"}`, `{"\u12":1}`, `{"a":"\u+123"}`,
	`{"a":01}`, `{"a":1.}`, `{"a":-}`, `{"a":NaN}`, `{"a":1,}`, `{} {}`, `[{}]`, `"a"`, ``, `{"a":"\\"}`, `{"a\\":"\\\""}`,
}

// checkAgainstStandardLibrary is the plain twin of Clean and of the Walker.
func checkAgainstStandardLibrary(t *testing.T, data []byte) {
	clean, err := Clean(data)
	if err == ErrTooDeep {
		return
	}
	if sound := json.Valid(data) && bytes.TrimSpace(data)[0] == '{'; sound != (err == nil) {
		t.Fatalf("Clean(%q) gave the error %v", data, err)
	}
	if err != nil {
		return
	}
	want := bytes.NewBuffer(bytes.TrimSpace(data))
	if bytes.ContainsAny(want.Bytes(), "\r\n") {
		want = new(bytes.Buffer)
		if err := json.Compact(want, data); err != nil {
			t.Fatal(err)
		}
	}
	if !utf8.Valid(clean) || !bytes.Equal(clean, bytes.ToValidUTF8(want.Bytes(), []byte("\uFFFD"))) {
		t.Fatalf("Clean(%q) gave %q", data, clean)
	}
	if got, want := walkedLeaves(clean), decodedLeaves(clean); !slices.Equal(got, want) {
		t.Fatalf("the leaves of %q are\n%q, want\n%q", clean, got, want)
	}
}

func FuzzClean(f *testing.F) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(checkAgainstStandardLibrary)
}

func TestCleanAgreesOnDamagedJSON(t *testing.T) {
	const alphabet = "{}[]\",:\\ \n\t\x01\x0bu0e-+.\xff"
	rng := rand.New(rand.NewPCG(1, 2))
	for range 30000 {
		data := []byte(seeds[rng.IntN(3)])
		for range 1 + rng.IntN(2) {
			at := rng.IntN(len(data))
			data = slices.Replace(data, at, at+rng.IntN(2), alphabet[rng.IntN(len(alphabet))])
		}
		checkAgainstStandardLibrary(t, data)
	}
}

func TestLimits(t *testing.T) {
	nested := func(depth int) []byte {
		return []byte(`{"s":"` + strings.Repeat("[", 200) + `","a":` + strings.Repeat("[", depth-1) + strings.Repeat("]", depth-1) + "}")
	}
	for _, c := range []struct {
		data []byte
		want error
	}{
		{nested(MaxDepth), nil},
		{nested(MaxDepth + 1), ErrTooDeep},
		{bytes.Repeat([]byte("["), 1<<20), ErrTooDeep},
		{make([]byte, MaxBytes+1), ErrTooLarge},
	} {
		if _, err := Clean(c.data); err != c.want {
			t.Errorf("%d bytes: got %v, want %v", len(c.data), err, c.want)
		}
	}
}

func TestErrorsNameThePlaceAndCause(t *testing.T) {
	_, err := Clean([]byte(`{"a":1 "b":2}`))
	placed := &Error{Place: Place{File: "a.jsonl", Line: 3}, Err: err}
	if syntax, ok := errors.AsType[*SyntaxError](placed); !ok || syntax.Offset != 8 || !strings.HasPrefix(placed.Error(), `a.jsonl:3: invalid JSON: invalid character '"'`) {
		t.Errorf("got %v at %+v", placed, syntax)
	}
	if _, err := Clean([]byte(" [1]")); err == nil || !strings.HasSuffix(err.Error(), "not an array") {
		t.Errorf("got %v", err)
	}
}

func TestErrorsNameTheHabitsOfOtherLanguages(t *testing.T) {
	for data, want := range map[string]string{
		`{"a":NaN}`:       "write null",
		`{"a":-Infinity}`: "write null",
		`{"a":True}`:      "in lower case",
		`{'a':1}`:         "needs no escape",
		`{"a":1} // one`:  "no comments",
		"```json":         "Markdown fence",
		`{"a":[1, ]}`:     "comma before it",
		`{"a":]`:          "beginning of value",
		`{"a":"it'`:       "end of JSON input",
		``:                "end of JSON input",
	} {
		if _, err := Clean([]byte(data)); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v, want it to end in %q", data, err, want)
		}
	}
}
