//go:build unix

package main

import (
	"fmt"
	"testing"

	"github.com/nearword/nearword/bench/internal/gcide"
)

func TestShardsOnOtherNodesCostMessagesAndChangeNoHit(t *testing.T) {
	w := workload{searches: 3, writes: 1}
	for n := range 30 {
		w.docs = append(w.docs, gcide.Document{ID: fmt.Sprint(n), Title: "Umbrella", Body: "a shade against rain or sun"[n%8:]})
	}
	all := layouts()
	single, err := w.measure(t.Context(), all[0])
	if err != nil {
		t.Fatal(err)
	}
	spread, err := w.measure(t.Context(), all[len(all)-1])
	if err != nil || spread.answers != single.answers || spread.messages <= single.messages {
		t.Errorf("got %+v, %v; one server gives %+v", spread, err, single)
	}
}
