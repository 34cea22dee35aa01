package cluster

import (
	"encoding/json"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/nearword/nearword/server/cluster/internal/store"
)

// An appeal tells every node of trouble that they should know of, or may be able to
// end. It may be lost, so a node repeats it for as long as the trouble lasts.
type appeal struct {
	// Past is a task that the sender cannot replay, so it needs snapshots that have it.
	Past uint64 `json:"past,omitempty"`
	// Rejected names snapshots that the sender has found useless.
	Rejected []string `json:"rejected,omitempty"`

	// Hurry says that a write is waiting for room.
	Hurry bool `json:"hurry,omitempty"`
	// Busy answers that. The sender is working on it.
	Busy bool `json:"busy,omitempty"`
	// Unmet is the size of a write that has been refused for lack of room.
	Unmet int64 `json:"unmet,omitempty"`
	// Refusal is set if it was JetStream that refused it.
	Refusal *store.FullError `json:"refusal,omitempty"`
}

func (n *node) appeal(a appeal) {
	data, _ := json.Marshal(a) // cannot fail on this type
	_ = n.conn.Publish(n.store.Subject("appeal"), data)
}

func (n *node) hearAppeal(message *nats.Msg) {
	var a appeal
	if json.Unmarshal(message.Data, &a) != nil {
		return
	}
	if a.Busy {
		n.upkeep.heardBusy.Store(new(time.Now()))
		return
	}
	n.store.Reject(a.Rejected...)
	n.upkeep.wantPast(a.Past)
	if a.Hurry {
		n.upkeep.hurry.Store(true)
		if n.busy() {
			n.appeal(appeal{Busy: true})
		}
	}
	if a.Unmet > 0 {
		n.ledger.setUnmet(a.Unmet)
		n.ledger.wake.raise()
	}
	if a.Refusal != nil {
		n.ledger.setRefusal(a.Refusal)
	}
	n.upkeep.wake.raise()
}
