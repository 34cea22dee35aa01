package cluster

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"
)

var takeSnapshot = request{"POST /snapshots", ""}

func numbered(prefix string, n, padding int) (writes []request) {
	for i := range n {
		writes = append(writes, named(fmt.Sprint(prefix, i), padding))
	}
	return writes
}

func trimming(url string, every int) Options {
	return Options{URL: url, SnapshotEvery: every, KeepTasks: time.Millisecond}
}

func TestASnapshotOfALostHistoryIsNotTrusted(t *testing.T) {
	t.Parallel()
	for _, later := range []int{3, 4, 8} { // the new history ends before, at and after the snapshot
		t.Run(fmt.Sprint(later), func(t *testing.T) {
			t.Parallel()
			b, kept, written := startBroker(t), numbered("kept", 2, 0), numbered("new", later, 20_000)
			old := join(t, Options{URL: b.url()})
			old.finish(old.write(kept...))
			putBack := b.backUp(tasksStream)
			old.await("GET /ready", http.StatusOK, "")
			old.finish(old.write(append(numbered("lost", 4, 20_000), takeSnapshot)...))
			check(t, old.Close())
			putBack()

			first := join(t, Options{URL: b.url()})
			last := first.write(written...)
			first.finish(last)
			check(t, first.Close())
			first.options = trimming(b.url(), 5)
			first.restart().awaitTrimmed(5)
			join(t, Options{URL: b.url()}).matches(t, slices.Concat(kept, written)...)
		})
	}
}

func TestAFolderOfALostHistoryIsRefusedAfterTrimming(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	old := join(t, Options{URL: b.url()})
	putBack := b.backUp(tasksStream)
	old.await("GET /ready", http.StatusOK, "")
	old.finish(old.write(numbered("lost", 3, 0)...))
	check(t, old.Close())
	putBack()

	n := join(t, trimming(b.url(), 1))
	n.finish(n.write(numbered("new", 3, 20_000)...))
	n.awaitTrimmed(3)
	refused(t, old.dir, old.options, "NATS has lost tasks")
}

func TestAStreamThatIsRestoredUnderARunningNode(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	n, js := join(t, Options{URL: b.url()}), b.jetStream()
	n.finish(n.write(named("kept", 0), named("lost", 0)))
	stream := b.stream(tasksStream)
	kept, err := stream.GetMsg(t.Context(), 1)
	check(t, err)

	check(t, js.DeleteStream(t.Context(), tasksStream))
	n.await("GET /health", http.StatusServiceUnavailable, "")
	n.awaitRefusal(fill, "is gone from JetStream")
	refused(t, t.TempDir(), n.options, "restore that from a backup")
	_, err = js.CreateStream(t.Context(), stream.CachedInfo().Config)
	check(t, err)
	_, err = js.Publish(t.Context(), kept.Subject, kept.Data)
	check(t, err)

	join(t, Options{URL: b.url()}).write(numbered("new", 3, 0)...)
	n.awaitRefusal(request{"DELETE /indexes/none", ""}, "no longer follows")
	n.expect("GET /indexes/a/documents/new2", "", http.StatusNotFound, "")
}

// damages each leave a task that a new node cannot replay, in a cluster that has applied damagedWrites.
var damages = map[string]struct {
	stream, flip string // with no text to flip a bit in, the stream is put back as it was at the start
}{
	"a flipped bit in a task":   {tasksStream, `"small1`},
	"a flipped bit in a body":   {bodiesStream, `"large1`},
	"a flipped bit in a result": {resultsStream, `{"shard":1`},
	"earlier bodies":            {bodiesStream, ""},
	"earlier results":           {resultsStream, ""},
}

var damagedWrites = slices.Concat(
	numbered("small", 3, 0), numbered("large", 3, 20_000),
	slices.Repeat([]request{{"POST /indexes/a/documents/delete-batch", `["small0","small2","large0","large2",1,2,3,4,5,6,7,8]`}}, 2),
	numbered("last", 2, 0))

func TestANewNodeGetsPastALostTaskOrIsUnhealthy(t *testing.T) {
	t.Parallel()
	for name, damage := range damages {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := startBroker(t)
			part := Options{URL: b.url(), Shards: 2, Hold: []int{0}}
			zero, one := join(t, part), join(t, Options{URL: b.url(), Hold: []int{1}})
			harm := func() { b.flipBit(damage.stream, damage.flip) }
			if damage.flip == "" {
				harm = b.backUp(damage.stream)
				zero.await("GET /ready", http.StatusOK, "")
			}
			last := zero.write(damagedWrites...)
			for _, n := range []*testNode{zero, one} {
				n.finish(last)
				check(t, n.Close())
			}
			harm()

			one.restart()
			fresh := join(t, part)
			fresh.await("GET /health", http.StatusServiceUnavailable, "")
			zero.restart() // which can store a snapshot for it
			fresh.matches(t, damagedWrites...)
		})
	}
}

func TestALostSnapshotIsReplaced(t *testing.T) {
	t.Parallel()
	for name, flip := range map[string]string{"a flipped bit": "nearword server state", "earlier snapshots": ""} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b, writes := startBroker(t), numbered("doc", 4, 0)
			n := join(t, Options{URL: b.url()})
			harm := func() { b.flipBit(snapshotsStream, flip) }
			if flip == "" {
				harm = b.backUp(snapshotsStream)
				n.await("GET /ready", http.StatusOK, "")
			}
			n.finish(n.write(writes...))
			check(t, n.Close())
			trimmer := joinAt(t, n.dir, trimming(b.url(), 1))
			trimmer.awaitTrimmed(4)
			check(t, trimmer.Close())
			harm()

			if _, err := Join(t.Context(), t.TempDir(), n.options); !errorHas(err, "no usable snapshot") {
				t.Errorf("with no replica running, got %v", err)
			}
			n.restart()
			join(t, n.options).matches(t, writes...)
		})
	}
}

func TestTheStreamIsNotTrimmedToADamagedSnapshot(t *testing.T) {
	t.Parallel()
	b, writes := startBroker(t), append(numbered("doc", 4, 0), takeSnapshot)
	n := join(t, Options{URL: b.url()})
	n.finish(n.write(writes...))
	check(t, n.Close())
	b.flipBit(snapshotsStream, "nearword server state")

	trimmer := joinAt(t, n.dir, trimming(b.url(), 4))
	trimmer.awaitTrimmed(4)
	check(t, trimmer.Close())
	join(t, n.options).matches(t, writes...)
}

func TestALostCancelationIsRestoredOrReported(t *testing.T) {
	t.Parallel()
	for _, remembered := range []bool{true, false} {
		t.Run(fmt.Sprint(remembered), func(t *testing.T) {
			t.Parallel()
			b := startBroker(t)
			old := join(t, Options{URL: b.url(), Shards: 2, Hold: []int{0}})
			putBack := b.backUp(resultsStream)
			old.await("GET /ready", http.StatusOK, "")
			old.finish(old.write(fill))
			stuck := old.write(request{"DELETE /indexes/a/documents", ""}) // since nobody holds shard 1
			old.finish(old.send(fmt.Sprint("POST /tasks/cancel?uids=", stuck), "").uid())
			check(t, old.Close())
			putBack()

			if remembered {
				old.restart()
				join(t, Options{URL: b.url()}).expectTask(stuck, `"status":"canceled"`)
			} else {
				join(t, Options{URL: b.url()}).expectTask(stuck, `"status":"succeeded"`)
				refused(t, old.dir, old.options, "NATS lost that decision")
			}
		})
	}
}
