package state

import (
	"context"
	"fmt"
	"log/slog"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/task"
)

func additions(n int) (log []task.Entry) {
	for uid := range uint64(n) {
		body := fmt.Appendf(nil, "{\"id\":%d}\n", uid)
		log = append(log, task.Entry{UID: uid + 1, Task: task.Task{Kind: task.AddDocuments, Index: "a", Body: body}})
	}
	return log
}

func statuses(m *Machine) string {
	var all []string
	for _, r := range m.Current().History {
		all = append(all, r.Status())
	}
	return strings.Join(all, " ")
}

// A poisoned context calls strike whenever the engine works on an attempt that has a certain task.
type poisoned struct {
	context.Context
	m      *Machine
	uid    uint64
	strike func()
}

func (p poisoned) Err() error {
	if p.m.attempts.first <= p.uid && p.uid <= p.m.attempts.last {
		p.strike()
	}
	return p.Context.Err()
}

func TestOnlyTheTaskThatKillsTheProcessFails(t *testing.T) {
	dir, log := t.TempDir(), additions(5)
	for deaths := 0; deaths < 10; deaths++ {
		m, survived := start(t, dir), false
		var process sync.WaitGroup
		process.Go(func() { survived = m.Apply(poisoned{t.Context(), m, 4, runtime.Goexit}, log) == nil })
		process.Wait()
		check(t, m.Close())
		if !survived {
			continue
		}
		if got := statuses(m); got != "succeeded succeeded succeeded failed succeeded" || deaths != 1+maxDeaths {
			t.Errorf("after %d deaths: %s", deaths, got)
		}
		return
	}
	t.Error("the process dies every time")
}

func TestAPanicFailsOneTaskAndIsLoggedAsABug(t *testing.T) {
	var logged strings.Builder
	m, err := Open(t.TempDir(), "test", nearword.Options{Logger: slog.New(slog.NewTextHandler(&logged, nil))})
	check(t, err)
	defer m.Close()
	log := append(additions(5), task.Entry{UID: 6, Task: task.Task{Kind: task.CreateKey}}) // without its key
	check(t, m.Apply(poisoned{t.Context(), m, 4, func() { panic("planted") }}, log))
	check(t, m.Overtake(t.Context(), []task.Entry{{UID: 7, Task: log[5].Task}}, false))
	if got := statuses(m); got != "succeeded succeeded succeeded failed succeeded failed failed" || m.Current().Damaged > 0 {
		t.Errorf("%s, and %d indexes are damaged", got, m.Current().Damaged)
	}
	if r, _ := m.Current().Task(4); !strings.Contains(r.Error.Message, "bug") || !strings.Contains(logged.String(), "poisoned.Err") {
		t.Errorf("the task has %q, and the log %s", r.Error.Message, &logged)
	}
}

func TestATaskThatWasCommittedBeforeACrashCannotBeCanceled(t *testing.T) {
	dir, log := t.TempDir(), additions(4)
	m := start(t, dir)
	check(t, m.Apply(t.Context(), log[:3]))
	check(t, m.Close())
	m = start(t, dir)
	defer m.Close()
	log = append(log, task.Entry{UID: 5, Task: task.Task{Kind: task.CancelTasks, Targets: task.UIDSet{{1, 4}}}})
	check(t, m.Overtake(t.Context(), log, false))
	if cancel, _ := m.Current().Task(5); statuses(m) != "succeeded succeeded succeeded canceled succeeded" || cancel.Count != 1 {
		t.Errorf("%s, with %d canceled", statuses(m), cancel.Count)
	}
}
