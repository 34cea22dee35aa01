package document

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestInspectAgreesWithSeparateWalks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	keys := []string{"id", "ID", "_id", "docno", "sku", "url", "a", strings.Repeat("k", maxFieldNameBytes+1)}
	values := []string{`1`, `"x"`, `""`, `null`, `true`, `[1,2]`, `{"$oid":"5f"}`, `{}`}
	var w Walker
	for range 2000 {
		var members []string
		for range random.IntN(5) {
			members = append(members, fmt.Sprintf("%q:%s", keys[random.IntN(len(keys))], values[random.IntN(len(values))]))
		}
		object, name := []byte("{"+strings.Join(members, ",")+"}"), []string{"", "sku"}[random.IntN(2)]

		wantFields, gotFields := FieldSet{"a": true}, FieldSet{"a": true}
		id, field, idErr := w.FindID(object, name)
		want := fmt.Sprintln(id, field, idErr, wantFields.Admit(&w, object))
		found := w.Inspect(object, name, gotFields)
		if found.FieldsErr() != nil {
			found.RemoveNewFields()
		}
		if got := fmt.Sprintln(found.ID, found.IDField, found.IDErr, found.FieldsErr()); got != want || !maps.Equal(gotFields, wantFields) {
			t.Fatalf("%.200s: got %s%v\nwant %s%v", object, got, gotFields, want, wantFields)
		}
	}
}

func TestAddressSpells(t *testing.T) {
	for object, want := range map[string]bool{
		`{"url":"green%20tea.html#leaf"}`:   true,
		`{"url":"https://example.test/x"}`:  false,
		`{"url":1,"link":"green tea.html"}`: false,
	} {
		found := new(Walker).Inspect([]byte(object), "", nil)
		if got := found.AddressSpells("green tea.html#leaf"); got != want {
			t.Errorf("%s: got %v", object, got)
		}
	}
}
