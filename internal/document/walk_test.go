package document

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

func leaf(field string, kind Kind, text any) string {
	return fmt.Sprintf("%s is %s: %v", field, kind, text)
}

func walkedLeaves(object []byte) (leaves []string) {
	var (
		w   Walker
		buf []byte
	)
	w.Walk(object, func(field []byte, v Value) {
		text := string(v.Text(&buf))
		if v.Kind() == Array || v.Kind() == Object {
			text = ""
		}
		leaves = append(leaves, leaf(string(field), v.Kind(), text))
	})
	return leaves
}

func decodedLeaves(object []byte) []string {
	d := json.NewDecoder(bytes.NewReader(object))
	d.UseNumber()
	return decodeValue(d, nil)
}

// decodeValue reads valid JSON, so the decoder cannot fail.
func decodeValue(d *json.Decoder, keys []string) (leaves []string) {
	field := strings.Join(keys, ".")
	token, _ := d.Token()
	switch token := token.(type) {
	case nil:
		return []string{leaf(field, Null, "null")}
	case bool:
		return []string{leaf(field, Bool, token)}
	case json.Number:
		return []string{leaf(field, Number, token)}
	case string:
		return []string{leaf(field, String, token)}
	}
	kind := kindOf(byte(token.(json.Delim)))
	if !d.More() && keys != nil {
		leaves = []string{leaf(field, kind, "")}
	}
	for d.More() {
		below := keys
		if kind == Object {
			key, _ := d.Token()
			below = append(keys[:len(keys):len(keys)], key.(string))
		}
		leaves = append(leaves, decodeValue(d, below)...)
	}
	d.Token()
	return leaves
}

func TestAWarmWalkerAllocatesNothing(t *testing.T) {
	var w Walker
	object := []byte(seeds[0])
	allocations := testing.AllocsPerRun(10, func() {
		leaves := 0
		if w.Walk(object, func([]byte, Value) { leaves++ }); leaves != 9 {
			t.Fatalf("got %d leaves, want 9", leaves)
		}
	})
	if allocations > 0 {
		t.Errorf("got %v allocations", allocations)
	}
}
