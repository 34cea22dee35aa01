package state

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/task"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, dir string) *Machine {
	t.Helper()
	m, err := Open(dir, "test", nearword.Options{})
	check(t, err)
	return m
}

// randomLog returns tasks whose outcomes show if any is applied twice or not at all.
func randomLog(random *rand.Rand, n int) (log []task.Entry) {
	for uid := range uint64(n) {
		id := func() int { return random.IntN(4) }
		index := []string{"a", "a", "a", "b"}[id()]
		documents := fmt.Appendf(nil, "{\"id\":%d,\"n\":%d}\n{\"id\":%d,\"f%d\":1}\n", id(), id(), id(), uid)
		key := &keys.Key{UID: fmt.Sprint(id() / 2)}
		tasks := []task.Task{
			{Kind: task.AddDocuments, Index: index, Body: documents},
			{Kind: task.MergeDocuments, Index: index, Body: documents},
			{Kind: task.MergeDocuments, Index: index, Body: documents, SkipCreation: true},
			{Kind: task.AddDocuments, Index: index, Body: append(documents, "{}\n"...)},
			{Kind: task.DeleteByID, Index: index, Body: fmt.Appendf(nil, "\"%d\"\n", id())},
			{Kind: task.DeleteByFilter, Index: index, Filter: fmt.Sprint("n = ", id())},
			{Kind: task.UpdateSettings, Index: index, Settings: []byte(`{"filterableAttributes":["n"]}`)},
			{Kind: task.UpdateIndex, Index: index, PrimaryKey: "id"},
			// The rest change the catalog.
			{Kind: task.CreateIndex, Index: index},
			{Kind: task.DeleteIndex, Index: index},
			{Kind: task.SwapIndexes, Swaps: []task.Swap{{Indexes: []string{"a", "b"}}}},
			{Kind: task.CreateKey, Key: key},
			{Kind: task.DeleteKey, Key: key},
		}
		if random.IntN(2) == 0 {
			tasks = tasks[:8]
		}
		log = append(log, task.Entry{UID: uid + 1, EnqueuedAt: time.Unix(int64(uid), 0).UTC(), Task: tasks[random.IntN(len(tasks))]})
	}
	return log
}

func describe(t *testing.T, m *Machine) string {
	var out strings.Builder
	s, encoder := m.Current(), json.NewEncoder(&out)
	for _, uid := range slices.Sorted(maps.Keys(s.Indexes)) {
		ix := s.Indexes[uid]
		docs, _, err := ix.List(t.Context(), 0, 100)
		check(t, err)
		slices.SortFunc(docs, func(a, b nearword.Document) int { return strings.Compare(a.ID, b.ID) })
		encoder.Encode([]any{uid, ix.PrimaryKey, ix.CreatedAt, ix.UpdatedAt, ix.Settings, docs})
	}
	for _, r := range s.History {
		encoder.Encode([]any{r.UID, r.Kind, r.Count, r.Error})
	}
	encoder.Encode(s.Keys)
	return out.String()
}

func TestGroupsCrashesAndSnapshotsChangeNothing(t *testing.T) {
	seeds := uint64(3)
	if testing.Short() {
		seeds = 1
	}
	for seed := range seeds {
		random := rand.New(rand.NewPCG(seed, 0))
		log, snapshot := randomLog(random, 60), t.TempDir()

		plain := start(t, t.TempDir())
		for i := range log {
			check(t, plain.Apply(t.Context(), log[i:i+1]))
			if i == 40 {
				_, err := plain.Snapshot(t.Context(), snapshot)
				check(t, err)
			}
		}

		restored := start(t, t.TempDir())
		check(t, restored.Apply(t.Context(), log[:15]))
		check(t, restored.Restore(t.Context(), snapshot))
		check(t, restored.Apply(t.Context(), log))

		dir := t.TempDir()
		for n := 0; n < len(log); n += 1 + random.IntN(8) {
			m := start(t, dir)
			check(t, m.Apply(t.Context(), log[:n]))
			if random.IntN(2) == 0 { // the crash comes between a commit and the catalog
				draft := filepath.Join(dir, draftName)
				check(t, os.MkdirAll(filepath.Join(draft, "obstacle"), 0o777))
				_ = m.Apply(t.Context(), log)
				check(t, os.RemoveAll(draft))
			}
			check(t, m.Close())
		}
		crashed := start(t, dir)
		check(t, crashed.Apply(t.Context(), log))

		want := describe(t, plain)
		for name, m := range map[string]*Machine{"crashed": crashed, "restored": restored, "plain": plain} {
			if got := describe(t, m); got != want {
				t.Errorf("seed %d, %s:\n%s\nwant:\n%s", seed, name, got, want)
			}
			check(t, m.Close())
		}
	}
}

func TestSmallWritesShareACommit(t *testing.T) {
	m := start(t, t.TempDir())
	defer m.Close()
	check(t, m.Apply(t.Context(), additions(50)))
	history := m.Current().History
	if len(history) != 50 || !history[1].StartedAt.Equal(history[49].StartedAt) {
		t.Errorf("the tasks after the first were not applied together: %+v", history)
	}
}

func TestHistoryIsPruned(t *testing.T) {
	var c catalog
	for uid := range uint64(maxHistory + 5) {
		c.finish(task.Entry{UID: uid + 1}, task.Outcome{})
	}
	if len(c.History) != maxHistory || c.History[0].UID != 6 {
		t.Errorf("%d tasks from %d", len(c.History), c.History[0].UID)
	}
	c.finish(task.Entry{UID: c.Applied + 1, Task: task.Task{Settings: make([]byte, maxHistorySize)}}, task.Outcome{})
	if len(c.History) != 1 {
		t.Errorf("%d tasks are kept beside a huge one", len(c.History))
	}
}
