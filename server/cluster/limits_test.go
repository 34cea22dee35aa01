package cluster

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	natsd "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
)

const smallLimit = 2 << 20

// limitAccount changes the limits of the account that the nodes use.
func (b *broker) limitAccount(change func(*natsd.JetStreamAccountLimits)) *broker {
	limits := natsd.JetStreamAccountLimits{MaxMemory: -1, MaxStore: -1, MaxStreams: -1, MaxConsumers: -1, MaxAckPending: -1, MemoryMaxStreamBytes: -1, StoreMaxStreamBytes: -1}
	change(&limits)
	check(b.t, b.server.GlobalAccount().UpdateJetStreamLimits(map[string]natsd.JetStreamAccountLimits{"": limits}))
	return b
}

func limitedServer(t *testing.T) *broker {
	b := newBroker(t)
	b.options.MaxPayload, b.options.JetStreamMaxStore, b.options.JetStreamMaxMemory = 64<<10, smallLimit, 1<<20
	return b.start()
}

// limited has a way to start a server for each kind of limit, under the name that errors give it.
var limited = map[string]func(t *testing.T) *broker{
	"max_file_store": limitedServer,
	"max_file of the account": func(t *testing.T) *broker {
		return startBroker(t).limitAccount(func(l *natsd.JetStreamAccountLimits) { l.MaxStore = smallLimit })
	},
	"max_bytes": func(t *testing.T) *broker {
		return startBroker(t).limitAccount(func(l *natsd.JetStreamAccountLimits) { l.MaxStore, l.MaxBytesRequired = 2*smallLimit, true })
	},
}

// noise returns a write of a document that does not compress.
func noise(index string, id, size int) request {
	var text strings.Builder
	for text.Len() < size {
		text.WriteString(rand.Text())
	}
	return request{"POST /indexes/" + index + "/documents", fmt.Sprintf(`[{"id":%d,"text":%q}]`, id, text.String())}
}

func TestRewritingNeverFillsALimit(t *testing.T) {
	t.Parallel()
	for name, start := range limited {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url := start(t).url()
			nodes := []*testNode{join(t, Options{URL: url, Shards: 2, Hold: []int{0}}), join(t, Options{URL: url})}
			last := 0
			for i := range 130 { // two and a half times the limit
				last = nodes[i%2].write(noise("a", i%4, []int{75_000, 5_000}[i/4%2]))
			}
			for _, n := range append(nodes, join(t, Options{URL: url})) {
				n.finish(last)
				n.await("GET /health", http.StatusOK, "")
				agree(n.client, nodes[0].client, request{"GET /indexes/a/documents", ""})
			}
		})
	}
}

func TestDecisionsNeverFillTheirStream(t *testing.T) {
	t.Parallel()
	n, last := join(t, Options{URL: limited["max_bytes"](t).url()}), 0
	for range 800 { // whose decisions take more than that stream's share
		last = n.write(request{"POST /indexes/a/documents", `[{"id":1}]`})
	}
	n.expectTask(last, "succeeded")
}

func (c client) newKey() string {
	var key struct{ UID string }
	check(c.t, json.Unmarshal([]byte(c.send("POST /keys", `{"actions":["search"],"indexes":["*"],"expiresAt":null}`).body), &key))
	return key.UID
}

// expectFull writes until a write is refused, and checks what the nodes then say.
func expectFull(t *testing.T, cause string, nodes ...*testNode) {
	t.Helper()
	for id := 0; ; id++ {
		w := noise("big", id, 60_000)
		if r := nodes[0].send(w.line, w.body); r.status != http.StatusAccepted {
			if !r.is(http.StatusServiceUnavailable, cause) || !r.is(http.StatusServiceUnavailable, "Nothing was saved") {
				t.Fatalf("got %v, want a refusal that names %s", r, cause)
			}
			break
		} else if id > 200 {
			t.Fatal("the limit was not reached")
		}
	}
	for _, n := range nodes {
		n.await("GET /health", http.StatusServiceUnavailable, "storage is full")
		n.await("GET /ready", http.StatusServiceUnavailable, "storage is full")
	}
}

func TestAFullClusterSaysSoAndCanBeEmptied(t *testing.T) {
	t.Parallel()
	for name, start := range limited {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url := start(t).url()
			n, other := join(t, Options{URL: url, Shards: 2}), join(t, Options{URL: url})
			key := n.newKey()
			n.write(named("kept", 0))
			huge := noise("a", 0, smallLimit)
			n.expect(huge.line, huge.body, http.StatusServiceUnavailable, "too large")
			n.expect("GET /health", "", http.StatusOK, "")
			expectFull(t, name, n, other)

			n.expect("DELETE /keys/"+key, "", http.StatusNoContent, "")
			other.finish(n.write(request{"DELETE /indexes/big", ""}))
			n.await("GET /ready", http.StatusOK, "")
			other.await("GET /ready", http.StatusOK, "")
			fresh := join(t, Options{URL: url})
			fresh.finish(n.write(noise("big", 0, 60_000)))
			fresh.expect("GET /indexes/a/documents/kept", "", http.StatusOK, "kept")
		})
	}
}

func TestAServerThatAnotherAccountHasFilled(t *testing.T) {
	t.Parallel()
	b := newBroker(t)
	ours, theirs := natsd.NewAccount("ours"), natsd.NewAccount("theirs")
	b.options.Accounts, b.options.NoAuthUser = []*natsd.Account{ours, theirs}, "them"
	b.options.Users = []*natsd.User{{Username: "us", Password: "p", Account: ours}, {Username: "them", Password: "p", Account: theirs}}
	b.options.JetStreamMaxStore, b.options.JetStreamMaxMemory = smallLimit, 1<<20
	b.start()
	for _, name := range []string{"ours", "theirs"} {
		account, err := b.server.LookupAccount(name)
		check(t, err)
		check(t, account.EnableJetStream(nil, nil))
	}
	n, js := join(t, Options{URL: b.url(), Shards: 2, User: "us", Password: "p"}), b.jetStream()
	key := n.newKey()
	n.finish(n.write(named("doomed", 0)))
	_, err := js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "filler"})
	for check(t, err); err == nil; {
		_, err = js.Publish(t.Context(), "filler", make([]byte, 10_000))
	}

	expectFull(t, "max_file_store", n)
	n.expect("DELETE /keys/"+key, "", http.StatusNoContent, "")
	n.finish(n.write(request{"DELETE /indexes/a", ""}))
	check(t, js.DeleteStream(t.Context(), "filler"))
	n.await("GET /ready", http.StatusOK, "")
	n.finish(n.write(fill))
}

func TestAnAccountWithTooFewStreams(t *testing.T) {
	t.Parallel()
	b := startBroker(t).limitAccount(func(l *natsd.JetStreamAccountLimits) { l.MaxStreams = 3 })
	refused(t, t.TempDir(), Options{URL: b.url()}, "raise max_streams")
	if account, err := b.jetStream().AccountInfo(t.Context()); err != nil || account.Streams != 0 {
		t.Errorf("streams were left behind: %v, %v", account, err)
	}
	b.limitAccount(func(l *natsd.JetStreamAccountLimits) { l.MaxStreams = 4 })
	n := join(t, Options{URL: b.url()})
	join(t, Options{URL: b.url()}).finish(n.write(fill))
}

func TestRequiredSizesFitTheServerWhenTheAccountHasNoLimit(t *testing.T) {
	t.Parallel()
	b := limitedServer(t).limitAccount(func(l *natsd.JetStreamAccountLimits) { l.MaxBytesRequired = true })
	n := join(t, Options{URL: b.url()})
	n.finish(n.write(fill))
}
