package server_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	meili "github.com/meilisearch/meilisearch-go"
)

// stuckOnFilms returns a server whose task 3 cannot be applied until unblock is called.
func stuckOnFilms(t *testing.T) (r *restartable, unblock func()) {
	r = withTwoIndexes(t, t.TempDir()).restart()
	unblock = blockFilms(t, r.dir)
	r.send("DELETE /indexes/films/documents/1", "")
	r.awaitHealth(503)
	return r, unblock
}

func TestGoClientCancelsAndDeletesTasks(t *testing.T) {
	r, _ := stuckOnFilms(t)
	ctx, client := t.Context(), meili.New(r.url, meili.WithAPIKey(masterKey))
	wait := func(info *meili.TaskInfo, err error) *meili.Task {
		return must(client.WaitForTask(ctx, must(info, err).TaskUID, 2*time.Millisecond))
	}
	behind := must(client.Index("books").AddDocuments(ctx, []map[string]any{{"id": 2}}, nil))
	cancel := wait(client.CancelTasks(ctx, &meili.CancelTasksQuery{IndexUIDS: []string{"films"}, BeforeEnqueuedAt: time.Now().Add(48 * time.Hour)}))
	equal(t, "type", cancel.Type, meili.TaskTypeTaskCancelation)
	equal(t, "matched and canceled", [2]int64{cancel.Details.MatchedTasks, cancel.Details.CanceledTasks}, [2]int64{2, 1})
	equal(t, "the task behind", wait(behind, nil).Status, meili.TaskStatusSucceeded)
	canceled := must(client.GetTasks(ctx, &meili.TasksQuery{CanceledBy: []int64{cancel.UID}})).Results
	equal(t, "canceled", fmt.Sprintf("%d %d %s %d", len(canceled), canceled[0].UID, canceled[0].Status, canceled[0].CanceledBy), "1 3 canceled 5")
	r.expect(r.search(""), "estimatedTotalHits", "4")
	r.awaitHealth(200)

	deletion := wait(client.DeleteTasks(ctx, &meili.DeleteTasksQuery{UIDS: []int64{1, 3, 99}}))
	equal(t, "type", deletion.Type, meili.TaskTypeTaskDeletion)
	equal(t, "deleted", fmt.Sprint(deletion.Details.DeletedTasks, deletion.Details.OriginalFilter), "2?uids=1%2C3%2C99")
	_, err := client.DeleteTasks(ctx, nil)
	if e, ok := errors.AsType[*meili.Error](err); !ok || e.StatusCode != 400 {
		t.Errorf("a deletion without a filter gave %v", err)
	}
	r = startIn(t, r.kill())
	r.expect(r.send("GET /tasks", ""), "results.*.uid", "6 5 4 2")
}

func TestTaskChangesNeedAFilterAndAKey(t *testing.T) {
	r, _ := stuckOnFilms(t)
	for _, route := range []string{"POST /tasks/cancel", "DELETE /tasks"} {
		for query, code := range map[string]string{
			"": "missing_task_filters", "?uids=": "invalid_task_uids", "?indexUids=,&statuses=*": "invalid_task_index_uids",
			"?canceledBy=x": "invalid_task_canceled_by", "?statuses=done": "invalid_task_statuses", "?types=x": "invalid_task_types",
			"?indexUids=a.b": "invalid_index_uid", "?beforeStartedAt=x": "invalid_task_before_started_at", "?uids=1&limit=1": "bad_request",
		} {
			r.refused(r.send(route+query, ""), 400, code, "")
		}
		r.refused(r.withKey(`"actions":["tasks.get"],"indexes":["*"]`).send(route+"?uids=*", ""), 403, "invalid_api_key", "tasks.")
	}
	other := r.withKey(`"actions":["tasks.*"],"indexes":["books"]`)
	r.expect(r.finish(other.send("POST /tasks/cancel?uids=*", "")), "details.matchedTasks", "1", "details.canceledTasks", "0")
	r.expect(r.finish(other.send("DELETE /tasks?uids=*", "")), "details.deletedTasks", "1")
	r.expect(r.succeed("DELETE /tasks?uids=3", ""), "details.matchedTasks", "1", "details.deletedTasks", "0")
	r.expect(r.send("GET /tasks?uids=1,2,3", ""), "results.*.uid", "3 1")
}

func TestWhatOvertookAStuckTaskSurvivesAKill(t *testing.T) {
	r, _ := stuckOnFilms(t)
	later := r.send("DELETE /indexes/films/documents/2", "")
	r.send("DELETE /indexes/films/documents/3", "")
	forBooks := r.send("POST /indexes/books/documents", `[{"id":2}]`)
	r.succeed("POST /tasks/cancel?uids="+later.at("taskUid"), "")
	deletion := r.succeed("DELETE /indexes/books", "")
	r.expect(r.taskOf(forBooks), "status", `"canceled"`, "canceledBy", deletion.at("uid"))
	again := r.send("POST /indexes/books/documents", `[{"id":3}]`)
	r.expect(r.send("GET /tasks/3", ""), "finishedAt", "null")

	r = startIn(t, r.kill()) // in a copy, which is not blocked
	r.finish(again)
	r.expect(r.send("GET /tasks?reverse=true&from=3", ""), "results.*.status",
		`"succeeded" "canceled" "succeeded" "canceled" "succeeded" "succeeded" "succeeded"`)
	r.expect(r.send("GET /indexes/films/documents", ""), "results.*.id", "2 4")
	r.expect(r.send("GET /indexes/books/documents", ""), "results.*.id", "3")
}

func TestADeletionWaitsForASnapshotOrASwap(t *testing.T) {
	for _, barrier := range [][2]string{{"POST /snapshots", ""}, {"POST /swap-indexes", `[{"indexes":["books","films"]}]`}} {
		r, unblock := stuckOnFilms(t)
		first, deletion := r.send(barrier[0], barrier[1]), r.send("DELETE /indexes/books", "")
		key := r.withKey(`"actions":["*"],"indexes":["*"]`) // which overtakes all three
		r.expect(key.taskOf(deletion), "status", `"enqueued"`)
		unblock()
		r.expect(r.finish(deletion), "status", `"succeeded"`)
		if barrier[1] != "" {
			r.expect(r.send("GET /indexes/films/documents", ""), "results.*.title", `"Emma"`)
			continue
		}
		restored := startIn(t, filepath.Join(r.dir, "snapshots", first.at("taskUid")))
		for id := range 4 { // past the uid that the key had
			restored.succeed("POST /indexes/books/documents", fmt.Sprintf(`[{"id":%d}]`, 10+id))
		}
		r.expect(restored.send("GET /indexes/books/stats", ""), "numberOfDocuments", "5")
	}
}

func TestCancelingStopsALongTaskAndLeavesNothing(t *testing.T) {
	r := startIn(t, t.TempDir())
	long := r.send("POST /indexes/films/documents", distinctWords(15_000))
	r.awaitProcessing(long)
	r.expect(r.succeed("POST /tasks/cancel?statuses=processing", ""), "details.canceledTasks", "1")
	r.expect(r.taskOf(long), "status", `"canceled"`, "details.indexedDocuments", "0", "error", "null")
	left, _ := os.ReadDir(filepath.Join(r.dir, "indexes"))
	equal(t, "folders", len(left), 0)
	r.eventually(func() bool { return len(must(filepath.Glob(filepath.Join(r.dir, "tasks-*")))) == 0 })
}
