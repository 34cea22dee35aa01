package state

import (
	"maps"
	"slices"
	"time"

	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// The most that is remembered of finished tasks.
const maxHistory, maxHistorySize = 10_000, 16 << 20

func now() time.Time { return time.Now().UTC() }

// stamped gives an outcome the times of this machine.
func stamped(outcome task.Outcome, start time.Time) task.Outcome {
	outcome.StartedAt, outcome.FinishedAt = start, now()
	return outcome
}

// outcomeOf turns the result of applying a task into its outcome. A *problem.Error
// is the task's own failure. Any other error is the machine's, and is returned.
func outcomeOf(start time.Time, count int, err error) (task.Outcome, error) {
	if failure := problem.As(err); failure != nil {
		return stamped(task.Outcome{Error: failure}, start), nil
	}
	return stamped(task.Outcome{Count: count}, start), err
}

// finish records the outcome of the next task.
func (c *catalog) finish(e task.Entry, outcome task.Outcome) {
	e.Body, e.Key, e.Targets = nil, nil, nil
	c.Applied = e.UID
	c.History = append(c.History, task.Record{Entry: e, Outcome: outcome})
	c.historySize += e.Size()
	for len(c.History) > maxHistory || c.historySize > maxHistorySize && len(c.History) > 1 {
		c.historySize -= c.History[0].Size()
		c.History = c.History[1:]
	}
	if _, early := c.Early.of(e.UID); outcome.CanceledBy != 0 && !early {
		counts := map[uint64]int{}
		maps.Copy(counts, c.Canceled)
		counts[outcome.CanceledBy]++
		c.Canceled = counts
	}
}

// takeCanceled returns how many tasks a cancelation has canceled, once its turn has come.
func (c *catalog) takeCanceled(by uint64) int {
	count := c.Canceled[by]
	c.Canceled = maps.Clone(c.Canceled)
	delete(c.Canceled, by)
	return count
}

// deleteTasks removes tasks from the history, and counts them.
func (c *catalog) deleteTasks(targets task.UIDSet) (deleted int) {
	c.History = slices.DeleteFunc(slices.Clone(c.History), func(r task.Record) bool {
		if !targets.Has(r.UID) {
			return false
		}
		c.historySize -= r.Size()
		deleted++
		return true
	})
	return deleted
}
