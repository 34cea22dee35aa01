package document

import (
	"strings"
	"testing"
)

func TestFindID(t *testing.T) {
	for _, c := range []struct{ object, name, id, field, fault string }{
		{object: `{"docid":"b","ID":9007199254740993}`, id: "9007199254740993", field: "ID"},
		{object: `{"id":null,"_id":"","ObjectId":"lot [7] \u00e9"}`, id: "lot [7] é", field: "ObjectId"},
		{object: `{"_id":{"$oid":"5f"}}`, id: "5f", field: "_id.$oid"},
		{object: `{"author":{"id":1},"ids":2}`},
		{object: `{"id":1,"a":{"sku":"x"}}`, name: "a.sku", id: "x", field: "a.sku"},
		{object: `{"SKU":1}`, name: "sku", fault: "missing"},
		{object: `{"id":[1,2]}`, fault: "2 values"},
		{object: `{"id":true}`, fault: "a boolean"},
		{object: `{"id":"` + strings.Repeat("x", MaxIDBytes+1) + `"}`, fault: "past the limit"},
	} {
		id, field, err := new(Walker).FindID([]byte(c.object), c.name)
		if c.fault == "" && (id != c.id || field != c.field || err != nil) || c.fault != "" && (err == nil || !strings.Contains(err.Error(), c.fault)) {
			t.Errorf("%.60s: got %.20q, %q, %v", c.object, id, field, err)
		}
	}
}

func TestMakeID(t *testing.T) {
	// Indexes hold made ids, so they must never change.
	const want = "3ab9e3abee046eea"
	if got := MakeID("a.json", 1, []byte(`{ "a": "b c" }`)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, other := range []string{
		MakeID("b.json", 1, []byte(`{"a":"b c"}`)), MakeID("a.json", 2, []byte(`{"a":"b c"}`)), MakeID("a.json", 1, []byte(`{"a":"bc"}`)),
	} {
		if other == want {
			t.Error("another record got the same id")
		}
	}
}
