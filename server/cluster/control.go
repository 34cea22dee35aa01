package cluster

import (
	"encoding/json"

	"github.com/nats-io/nats.go"

	"github.com/nearword/nearword/server/cluster/internal/store"
)

// A controlMessage tells all nodes of a problem that they should report, or may be able to
// solve. It may be lost, so a node repeats it for as long as the problem lasts.
type controlMessage struct {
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

func (n *node) broadcast(m controlMessage) {
	data, _ := json.Marshal(m) // cannot fail on this type
	_ = n.conn.Publish(n.store.Subject("control"), data)
}

func (n *node) handleControl(message *nats.Msg) {
	var m controlMessage
	if json.Unmarshal(message.Data, &m) != nil {
		return
	}
	if m.Busy {
		n.compactor.heardBusy.Add(1)
		return
	}
	n.store.Reject(m.Rejected...)
	n.compactor.wantPast(m.Past)
	if m.Hurry {
		n.compactor.hurry.Store(true)
		if n.busy() {
			n.broadcast(controlMessage{Busy: true})
		}
	}
	if m.Unmet > 0 {
		n.admission.setUnmet(m.Unmet)
		n.admission.wake.raise()
	}
	if m.Refusal != nil {
		n.admission.setRefusal(m.Refusal)
	}
	n.compactor.wake.raise()
}
