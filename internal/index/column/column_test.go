package column

import (
	"bytes"
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/packed"
)

func value(kind document.Kind, text string) string {
	return string(AppendValue(nil, kind, []byte(text)))
}
func keyOf(value string) []byte { return Value(value).AppendKey(nil) }

func open(t *testing.T, data []byte, ids *Column) *Column {
	t.Helper()
	c, err := Open(packed.NewRegion(data, nil), ids)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// fill gives each document its values, through two builders as two workers would.
func fill(docs [][]string) *Builder {
	var halves [2]Builder
	for doc, values := range docs {
		for _, v := range values {
			halves[doc%3%2].Add(uint32(doc), []byte(v))
		}
	}
	halves[1].Absorb(&halves[0])
	return &halves[1]
}

// checkTyped compares a column with the plain lists that it was made from.
func checkTyped(t *testing.T, c *Column, docs [][]string) {
	t.Helper()
	want := slices.Concat(docs...)
	slices.SortFunc(want, func(a, b string) int { return cmp.Or(bytes.Compare(keyOf(a), keyOf(b)), cmp.Compare(a, b)) })
	want = slices.Compact(want)
	byDoc, _ := c.ByDoc()
	byValue, _ := c.ByValue()
	if c.Values.Len() != len(want) {
		t.Fatalf("%d values, want %d", c.Values.Len(), len(want))
	}
	for ordinal, v := range want {
		var holders []uint32
		for doc, values := range docs {
			from, to := byDoc.Entries(uint32(doc))
			listed := false
			for entry := from; entry < to; entry++ {
				listed = listed || byDoc.Ordinal(entry) == ordinal && byDoc.Doc(entry) == uint32(doc)
			}
			if listed != slices.Contains(values, v) {
				t.Fatalf("document %d has %q, but %q is listed: %v", doc, values, v, listed)
			}
			if listed {
				holders = append(holders, uint32(doc))
			}
		}
		got, _ := c.Values.At(ordinal)
		found, _ := c.Seek(keyOf(v))
		leader := slices.IndexFunc(want, func(other string) bool { return bytes.Equal(keyOf(other), keyOf(v)) })
		if got != v || found != leader || byDoc.Leader(ordinal) != leader || !slices.Equal(slices.Collect(byValue.Docs(ordinal, ordinal+1)), holders) {
			t.Fatalf("value %d is %q and sought at %d; want %q at %d in %v", ordinal, got, found, v, leader, holders)
		}
	}
}

func TestColumnEqualsPlainLists(t *testing.T) {
	pool := []string{value(document.Null, "null"), value(document.Array, "[ ]"), value(document.Bool, "true")}
	for _, text := range []string{"", "1", "1.0", "-2", "10", "red", "Red", "reddish brown", "Reddish blue", "2024-01-02"} {
		pool = append(pool, value(document.String, text), value(document.Number, fmt.Sprint(len(text))))
	}
	r := rand.New(rand.NewPCG(1, 0))
	for round := range 200 {
		docs := make([][]string, r.IntN(30))
		for doc := range docs {
			for range []int{1, r.IntN(2), r.IntN(3)}[round%3] {
				docs[doc] = append(docs[doc], pool[r.IntN(len(pool))])
			}
		}
		checkTyped(t, open(t, fill(docs).EncodeTyped(len(docs), nil), nil), docs)
	}
}

func TestAFieldThatRepeatsTheIDsBorrowsThem(t *testing.T) {
	plain := [][]string{{"10"}, {"9"}, {"made"}, {"9"}}
	ids := open(t, fill(plain).Encode(len(plain)), nil)
	ten, nine := value(document.Number, "10"), value(document.Number, "9")
	for name, docs := range map[string][][]string{
		"borrows":       {{ten}, {nine}, nil, {nine}},
		"another kind":  {{ten}, {value(document.String, "9")}, nil, {nine}},
		"another value": {{ten}, {ten}, nil, {nine}},
	} {
		c := open(t, fill(docs).EncodeTyped(len(docs), ids), ids)
		checkTyped(t, c, docs)
		if borrows := c.Values.borrow != nil; borrows != (name == "borrows") {
			t.Errorf("%s: borrowing is %v", name, borrows)
		}
	}
}

func TestCommonAndPrefixRangeEqualAScan(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	random := func() (*Column, []string) {
		docs := make([][]string, r.IntN(1<<r.IntN(9)))
		for i := range docs {
			docs[i] = []string{fmt.Sprint(r.IntN(300))}
		}
		return open(t, fill(docs).Encode(len(docs)), nil), slices.Compact(slices.Sorted(slices.Values(slices.Concat(docs...))))
	}
	for range 300 {
		a, inA := random()
		b, inB := random()
		var got []string
		err := Common(a, b, func(value string, i, j int) error {
			got = append(got, value, inA[i], inB[j])
			return nil
		})
		var want []string
		for _, v := range inA {
			if slices.Contains(inB, v) {
				want = append(want, v, v, v)
			}
		}
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("Common gives %q, %v; want %q", got, err, want)
		}
		from, to, err := a.PrefixRange("2")
		want = slices.DeleteFunc(slices.Clone(inA), func(v string) bool { return !strings.HasPrefix(v, "2") })
		if err != nil || !slices.Equal(inA[from:to], want) {
			t.Fatalf("PrefixRange gives %q, %v; want %q", inA[from:to], err, want)
		}
	}
}

func TestNumberKeysCompareAsExactNumbers(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	random := func() (string, *big.Rat) {
		text := pick("", "-") + pick("0", "1", "10", "12", "9007199254740992", "9007199254740993") +
			pick("", ".0", ".1", ".10", ".012") + pick("", "", "e1", "E-1", "e+2", "e-400")
		exact, _ := new(big.Rat).SetString(text)
		return text, exact
	}
	for range 5000 {
		a, exactA := random()
		b, exactB := random()
		if got := bytes.Compare(AppendTextKey(nil, a), AppendTextKey(nil, b)); got != exactA.Cmp(exactB) {
			t.Fatalf("%s against %s gives %d", a, b, got)
		}
	}
}

func TestKeyClasses(t *testing.T) {
	for class, texts := range map[byte][]string{
		ClassNumber: {"-0", "1e5"},
		ClassTime:   {"1969-12-31", "2024/01/02", "2024-01-02 03:04", "2024-01-02T05:04:05+02:00", "2024-01-02T03:04:05.5Z"},
		ClassText:   {"+44", "007", "01/02/2024", "1.", "1e", "2024-13-01", "apple", "Banana"},
		ClassEmpty:  {""},
	} {
		var last []byte
		for _, text := range texts {
			key := AppendTextKey(nil, text)
			if key[0] != class || bytes.Compare(last, key) >= 0 {
				t.Errorf("%q has the key %q, after %q; want class %d", text, key, last, class)
			}
			last = key
		}
	}
}
