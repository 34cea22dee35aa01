package api

import (
	"context"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"
	"go.yaml.in/yaml/v3"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/search"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/view"
)

func TestOpenAPIHasEveryRoute(t *testing.T) {
	type schema struct{ Properties map[string]yaml.Node }
	var file struct {
		Paths      map[string]map[string]yaml.Node
		Components struct{ Schemas map[string]schema }
	}
	if err := yaml.Unmarshal([]byte(openAPIFile), &file); err != nil {
		t.Fatal(err)
	}
	for _, r := range new(API).routes() {
		method, path, _ := strings.Cut(strings.Replace(r.pattern, "...", "", 1), " ")
		node, ok := file.Paths[path][strings.ToLower(method)]
		var operation struct {
			Action string         `yaml:"x-action"`
			Body   map[string]any `yaml:"requestBody"`
		}
		if !ok || node.Decode(&operation) != nil || operation.Action != r.action || (operation.Body != nil) != (r.takes&(takesJSON|takesDocuments) != 0) {
			t.Errorf("%s, with the action %q, is described as %+v", r.pattern, r.action, operation)
		}
		delete(file.Paths[path], strings.ToLower(method))
	}
	for path, operations := range file.Paths {
		if delete(operations, "parameters"); len(operations) > 0 {
			t.Errorf("%s has an operation that is no route", path)
		}
	}
	_, set := search.NewRequest(false)
	for name := range file.Components.Schemas["Search"].Properties {
		if set[name] == nil {
			t.Errorf("a search has no %s", name)
		}
	}
	for name := range file.Components.Schemas["Settings"].Properties {
		if settings.Default().Report()[name] == nil {
			t.Errorf("there is no setting %s", name)
		}
	}
}

// slow is a backend whose searches wait to be let go.
type slow struct {
	Backend
	view.Reader
	entered, release chan struct{}
}

func newSlow() *slow { return &slow{entered: make(chan struct{}, 9), release: make(chan struct{})} }

func (s *slow) Status() Status           { return Status{Waiting: 7} }
func (s *slow) Indexes() []*view.Index   { return nil }
func (s *slow) Index(string) *view.Index { return &view.Index{Reader: s, Settings: settings.Default()} }

func (s *slow) Search(context.Context, nearword.Query) (*nearword.Result, error) {
	s.entered <- struct{}{}
	<-s.release
	return &nearword.Result{}, nil
}

func get(a *API, path string) *httptest.ResponseRecorder {
	answer := httptest.NewRecorder()
	a.ServeHTTP(answer, httptest.NewRequest("GET", path, nil))
	return answer
}

func TestWorkIsBoundedAndCounted(t *testing.T) {
	backend, answers := newSlow(), make(chan *httptest.ResponseRecorder)
	a := New(backend, Options{Concurrency: 1, Queue: 1}, nil)
	for range 3 {
		go func() { answers <- get(a, "/indexes/a/search") }()
	}
	if first := <-answers; first.Code != 503 || first.Header().Get("Retry-After") == "" {
		t.Errorf("the third search got %d %v", first.Code, first.Header())
	}
	if health := get(a, "/health"); health.Code != 200 {
		t.Errorf("health is %d while the server is busy", health.Code)
	}
	close(backend.release)
	if one, other := <-answers, <-answers; one.Code != 200 || other.Code != 200 {
		t.Errorf("the other searches got %d and %d", one.Code, other.Code)
	}

	parser := expfmt.NewTextParser(model.LegacyValidation)
	families, err := parser.TextToMetricFamilies(get(a, "/metrics").Body)
	if err != nil {
		t.Fatal(err)
	}
	got := []float64{families["nearword_tasks_waiting"].Metric[0].Gauge.GetValue()}
	for _, m := range families["nearword_http_requests_total"].Metric {
		got = append(got, m.Counter.GetValue())
	}
	got = append(got, float64(families["nearword_http_request_seconds"].Metric[1].Histogram.GetSampleCount()))
	if want := []float64{7, 1, 2, 1, 3}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestShutdownLetsARequestFinish(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	backend, closed, served := newSlow(), make(chan struct{}), make(chan error)
	go func() { served <- New(backend, Options{}, nil).Serve(ctx, watched{listener, closed}) }()
	go func() {
		<-backend.entered
		stop()
		<-closed
		close(backend.release)
	}()
	response, err := http.Get("http://" + listener.Addr().String() + "/indexes/a/search?q=" + strings.Repeat("a", smallestCompressed))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	if err := <-served; err != nil || !response.Uncompressed || !strings.HasPrefix(string(body), `{"hits":[]`) {
		t.Errorf("served with %v; gzip %v; %.40s", err, response.Uncompressed, body)
	}
}

type watched struct {
	net.Listener
	closed chan struct{}
}

func (w watched) Close() error {
	close(w.closed)
	return w.Listener.Close()
}
