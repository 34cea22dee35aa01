package cluster

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// This file has what an operator, or a failing disk, can do to a cluster's streams.

const (
	tasksStream     = "nearword_default_tasks"
	resultsStream   = "nearword_default_verdicts"
	bodiesStream    = "OBJ_nearword_default_bodies"
	snapshotsStream = "OBJ_nearword_default_snapshots"
)

func (b *broker) jetStream() jetstream.JetStream {
	conn, err := nats.Connect("", nats.InProcessServer(b.server), nats.Timeout(patience))
	check(b.t, err)
	b.t.Cleanup(conn.Close)
	js, err := jetstream.New(conn, jetstream.WithDefaultTimeout(patience))
	check(b.t, err)
	return js
}

func (b *broker) stream(name string) jetstream.Stream {
	stream, err := b.jetStream().Stream(b.t.Context(), name)
	check(b.t, err)
	return stream
}

func (b *broker) folderOf(stream string) string {
	return filepath.Join(b.options.StoreDir, "jetstream", "$G", "streams", stream)
}

// backUp restarts the server, and returns a function that puts a stream back as it is now.
func (b *broker) backUp(stream string) (putBack func()) {
	backup := b.t.TempDir()
	b.stop()
	check(b.t, os.CopyFS(backup, os.DirFS(b.folderOf(stream))))
	b.start()
	return func() {
		b.stop()
		check(b.t, os.RemoveAll(b.folderOf(stream)))
		check(b.t, os.CopyFS(b.folderOf(stream), os.DirFS(backup)))
		b.start()
	}
}

// flipBit restarts the server with one bit changed in the first stored message that has some text.
func (b *broker) flipBit(stream, text string) {
	b.stop()
	defer b.start()
	blocks, err := filepath.Glob(filepath.Join(b.folderOf(stream), "msgs", "*.blk"))
	check(b.t, err)
	for _, block := range blocks {
		data, err := os.ReadFile(block)
		check(b.t, err)
		if at := bytes.Index(data, []byte(text)); at >= 0 {
			data[at+len(text)-1] ^= 1
			check(b.t, os.WriteFile(block, data, 0o666))
			return
		}
	}
	b.t.Fatalf("%s does not have %q", stream, text)
}

func (c client) await(line string, status int, text string) {
	c.t.Helper()
	eventually(c.t, line+" gives "+http.StatusText(status)+" "+text, func() bool { return c.send(line, "").is(status, text) })
}

func (c client) awaitRefusal(w request, cause string) {
	c.t.Helper()
	eventually(c.t, "a write is refused: "+cause, func() bool { return c.send(w.line, w.body).is(http.StatusServiceUnavailable, cause) })
}

// named returns a write of one document, which is too large for a message if it is padded.
func named(id string, padding int) request {
	return request{"POST /indexes/a/documents", `[{"id":"` + id + `","text":"` + strings.Repeat("x ", padding/2) + `"}]`}
}

// matches checks that a node reaches the state that some writes give a single server.
func (n *testNode) matches(t *testing.T, writes ...request) {
	t.Helper()
	one := single(t)
	last := one.write(writes...)
	one.finish(last)
	n.finish(last)
	agree(n.client, one, everything()...)
	n.await("GET /health", http.StatusOK, "available")
}

func errorHas(err error, text string) bool { return err != nil && strings.Contains(err.Error(), text) }
