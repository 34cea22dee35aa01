package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/nearword/nearword/server/cluster/internal/store"
	"github.com/nearword/nearword/server/internal/task"
)

// Most results that JetStream loses do no harm, because a node that replays the task
// works them out again. But nothing in the log says that a task was canceled, or was given
// up. If that decision is lost, a new node would apply a task that the others skipped.
//
// The nodes remember those outcomes, so they audit the stream: each one offers them again
// when it joins, before another node starts to replay, and when the stream has gone back.
// A node that finds the opposite decision has come too late, and says that it has diverged.

const auditTimeout = 2 * time.Second

// auditBeforeReplay audits the stream, and gives the running nodes time to do so.
func (n *node) auditBeforeReplay(ctx context.Context) error {
	if err := n.audit(ctx); errors.Is(err, errDiverged) {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, auditTimeout)
	defer cancel()
	_, _ = n.conn.RequestWithContext(ctx, n.store.Subject("audit"), nil) // there may be no other node
	return nil
}

// askForAudit has every node audit the stream, this one too.
func (n *node) askForAudit() { _ = n.conn.Publish(n.store.Subject("audit"), nil) }

func (n *node) answerAudit(request *nats.Msg) {
	ctx, cancel := context.WithTimeout(context.Background(), joinTimeout)
	defer cancel()
	if err := n.audit(ctx); errors.Is(err, errDiverged) {
		n.conflict.Store(&err)
	} else if err != nil {
		n.log.Warn("cannot check the decisions in JetStream", "error", err)
	}
	_ = request.Respond(nil) // fails if nobody waits for it
}

func (n *node) audit(ctx context.Context) (failures error) {
	first := n.feed.known().First
	for _, record := range n.slowest().machine.Current().History {
		if record.UID < first || !record.NeedsDecision || followsFromLog(record.Outcome) {
			continue
		}
		own := task.Outcome{Error: record.Error, CanceledBy: record.CanceledBy}
		decision, err := n.peers.decisions.try(ctx, store.KeyOf(record.Entry, store.WholeTask), &own)
		if err != nil {
			failures = fmt.Errorf("task %d: %w", record.UID, err)
			continue
		}
		if decision.Succeeded() && n.peers.checkNotTrimmed(ctx, record.UID) == nil {
			return fmt.Errorf("task %d had no effect here, but NATS lost that decision, and other nodes have since applied the task; %w", record.UID, errDiverged)
		}
	}
	return failures
}

// followsFromLog reports whether any node that replays a task comes to this outcome.
func followsFromLog(o task.Outcome) bool {
	return o.Succeeded() || o.Error != nil && o.Error.Type == "invalid_request"
}
