package column

import (
	"bytes"
	"encoding/json"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/document"
)

// plainNumber is JSON's grammar, with an exponent that exact arithmetic can afford.
var plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d{1,3})?$`)

// FuzzKeys holds the keys and identities of two texts to exact arithmetic and to
// each other, and a column of them to a plain list.
func FuzzKeys(f *testing.F) {
	for _, pair := range [][2]string{
		{"3.1", "3.10"}, {"12E3", "12e3"}, {"-0", "0.0"}, {"1e-30", "0.001e-27"}, {"-12", "-123"}, {"100e8388607", "1e400"},
		{"2024-03-01", "2024/03/01 00:00"}, {"Éclair", "eclair"}, {"", "a\x00"}, {"\xff", "007"}, {"1e700", "1E700"},
	} {
		f.Add(pair[0], pair[1])
	}
	f.Fuzz(func(t *testing.T, a, b string) {
		var docs [][]string
		for _, text := range []string{a, b} {
			docs = append(docs, []string{value(document.String, text)})
			isNumber := AppendTextKey(nil, text)[0] == ClassNumber
			if isNumber && !json.Valid([]byte(text)) || !isNumber && plainNumber.MatchString(text) {
				t.Fatalf("%q is taken for a number: %v", text, isNumber)
			}
			if isNumber {
				number := value(document.Number, text)
				docs = append(docs, []string{number}, []string{string(Value(number).UsualSpelling())})
				if usual := string(Value(number).UsualSpelling()); !bytes.Equal(keyOf(usual), keyOf(number)) {
					t.Fatalf("%s is spelt %s, which is another number", text, usual[1:])
				}
			}
		}
		order := bytes.Compare(AppendTextKey(nil, a), AppendTextKey(nil, b))
		if plainNumber.MatchString(a) && plainNumber.MatchString(b) {
			exactA, _ := new(big.Rat).SetString(a)
			exactB, _ := new(big.Rat).SetString(b)
			if order != exactA.Cmp(exactB) || bytes.Equal(identityOf(docs[0][0]), identityOf(value(document.String, b))) != strings.EqualFold(a, b) {
				t.Fatalf("%s against %s gives %d, or their identities are wrong", a, b, order)
			}
		}
		c := open(t, fill(docs).EncodeTyped(len(docs), nil), nil)
		checkTyped(t, c, docs)
		checkIdentities(t, c)
	})
}

func identityOf(value string) []byte { return Value(value).AppendIdentity(nil) }

// checkIdentities wants identities numbered in their order, which is that of their keys.
func checkIdentities(t *testing.T, c *Column) {
	ids, err := c.Identities()
	if err != nil {
		t.Fatal(err)
	}
	for i := range c.Values.Len() {
		a, _ := c.Values.At(i)
		if example, _ := c.Values.At(ids.Example(ids.Of(i))); !bytes.Equal(identityOf(example), identityOf(a)) {
			t.Fatalf("the example of %q is %q", a, example)
		}
		for j := range i {
			b, _ := c.Values.At(j)
			order, byKey := bytes.Compare(identityOf(a), identityOf(b)), bytes.Compare(keyOf(a), keyOf(b))
			if order != min(max(ids.Of(i)-ids.Of(j), -1), 1) || byKey != 0 && order != byKey {
				t.Fatalf("%q and %q have the identities %d and %d, in the order %d", a, b, ids.Of(i), ids.Of(j), order)
			}
		}
	}
}
