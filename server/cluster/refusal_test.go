package cluster

import (
	"crypto/tls"
	"crypto/x509"
	"io/fs"
	"maps"
	"net"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/nearword/nearword/server"
)

func filesIn(dir string) map[string]string {
	files := map[string]string{}
	_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
		data, _ := os.ReadFile(path)
		files[path] = string(data)
		return nil
	})
	return files
}

// refused checks that a node cannot join, says why, and leaves its folder alone.
func refused(t *testing.T, dir string, options Options, cause string) {
	t.Helper()
	before := filesIn(dir)
	n, err := Join(t.Context(), dir, options)
	if err == nil {
		t.Errorf("joined, despite: %s", cause)
		check(t, n.Close())
	} else if !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got %q, want %q", err, cause)
	}
	if !maps.Equal(before, filesIn(dir)) {
		t.Errorf("the folder was changed, despite: %s", cause)
	}
}

func TestServersThatAreRefused(t *testing.T) {
	t.Parallel()
	plain, guarded := newBroker(t), newBroker(t)
	plain.options.JetStream = false
	refused(t, t.TempDir(), Options{URL: plain.url()}, "cannot be reached")
	refused(t, t.TempDir(), Options{URL: plain.start().url()}, "no JetStream")
	refused(t, t.TempDir(), Options{URL: "nats://me:hunter2%@127.0.0.1:port"}, "must be like")
	refused(t, t.TempDir(), Options{URL: plain.url(), Shards: 2, Hold: []int{2}}, "no shard 2 to hold")

	stranger, err := net.Listen("tcp", "127.0.0.1:0") // which never speaks, as a web server would not
	check(t, err)
	defer stranger.Close()
	refused(t, t.TempDir(), Options{URL: stranger.Addr().String()}, "does not answer as NATS")

	donor := httptest.NewTLSServer(nil) // of a certificate for 127.0.0.1
	donor.Close()
	trusting := &tls.Config{RootCAs: x509.NewCertPool()}
	trusting.RootCAs.AddCert(donor.Certificate())
	guarded.options.Username, guarded.options.Password = "me", "secret"
	guarded.options.TLSConfig = &tls.Config{Certificates: donor.TLS.Certificates}
	guarded.options.TLSTimeout, guarded.options.AuthTimeout = patience.Seconds(), patience.Seconds()
	url := guarded.start().url()
	refused(t, t.TempDir(), Options{URL: url, TLS: trusting}, "credentials")
	refused(t, t.TempDir(), Options{URL: strings.Replace(url, "//", "//me:hunter2@", 1), TLS: trusting}, "credentials")
	refused(t, t.TempDir(), Options{URL: url, User: "me", Password: "secret"}, "--nats-ca")
	refused(t, t.TempDir(), Options{URL: plain.url(), TLS: trusting}, "secure connection not available")
	n := join(t, Options{URL: url, User: "me", Password: "secret", TLS: trusting})
	n.finish(n.write(fill))
}

func TestFoldersAndShapesThatAreRefused(t *testing.T) {
	t.Parallel()
	url := startBroker(t).url()
	refused(t, t.TempDir(), Options{URL: url, Replicas: 3}, "cannot keep 3 replicas")
	refused(t, t.TempDir(), Options{URL: url, Hold: []int{1}}, "no shard 1")
	n, other := join(t, Options{URL: url, Shards: 2}), join(t, Options{URL: url, Name: "other"})
	n.finish(n.write(fill))
	refused(t, other.dir, other.options, "another server is using")
	check(t, n.Close())

	refused(t, t.TempDir(), Options{URL: url, Shards: 3}, "is 2, not 3")
	refused(t, n.dir, Options{URL: url, Replicas: 3}, "cannot keep 3 replicas")
	refused(t, n.dir, Options{URL: url, Name: "other"}, "belongs to another cluster")
	if _, err := server.Open(n.dir, server.Options{}); err == nil || !strings.Contains(err.Error(), "only as a node") {
		t.Errorf("a single server on a node's folder gives %v", err)
	}
	refused(t, n.dir, Options{URL: url, Name: "new"}, `no cluster named "new"`)
	if _, err := server.Open(n.dir, server.Options{}); err == nil || !strings.Contains(err.Error(), "cluster") {
		t.Errorf("a single server takes a node's folder with %v", err)
	}

	lone, foreign := t.TempDir(), t.TempDir()
	s, err := server.Open(lone, server.Options{})
	check(t, err)
	check(t, s.Close())
	refused(t, lone, Options{URL: url}, "belongs to no cluster")
	check(t, os.WriteFile(filepath.Join(foreign, "notes.txt"), nil, 0o666))
	refused(t, foreign, Options{URL: url}, "notes.txt")

	js, err := jetstream.New(other.node.conn)
	check(t, err)
	stream, err := js.Stream(t.Context(), "nearword_default_tasks")
	check(t, err)
	config := stream.CachedInfo().Config
	config.Metadata["nearword.format"] = "99"
	_, err = js.UpdateStream(t.Context(), config)
	check(t, err)
	refused(t, n.dir, n.options, "has format 99")
}
