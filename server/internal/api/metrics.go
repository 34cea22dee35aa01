package api

import (
	"fmt"
	"maps"
	"runtime"
	runtimemetrics "runtime/metrics"
	"slices"
	"sync"
	"time"
)

// metrics counts requests, and writes Prometheus's text format. The client library
// is not used because every command would run its initialisers.
type metrics struct {
	mu     sync.Mutex
	routes map[string]*routeMetrics
}

const (
	firstBucket = 250 * time.Microsecond // each further one is twice the last
	buckets     = 16
)

type routeMetrics struct {
	statuses              map[int]int
	within                [buckets]int
	count                 int
	total, queued, engine time.Duration
}

func newMetrics() *metrics { return &metrics{routes: map[string]*routeMetrics{}} }

func (m *metrics) observe(route string, c *call, took time.Duration) {
	m.mu.Lock()
	defer m.mu.Unlock()
	r := m.routes[route]
	if r == nil {
		r = &routeMetrics{statuses: map[int]int{}}
		m.routes[route] = r
	}
	r.statuses[c.status]++
	r.count, r.total, r.queued, r.engine = r.count+1, r.total+took, r.queued+c.queued, r.engine+c.engine
	for i := buckets - 1; i >= 0 && took <= firstBucket<<i; i-- {
		r.within[i]++
	}
}

// An exposition is metrics as text. Labels are routes and uids, which are plain
// ASCII, so Go's quoting is Prometheus's.
type exposition []byte

func (e *exposition) printf(format string, args ...any) { *e = fmt.Appendf(*e, format+"\n", args...) }

func (e *exposition) family(name, kind, help string) {
	e.printf("# HELP nearword_%s %s\n# TYPE nearword_%[1]s %[3]s", name, help, kind)
}

func (e *exposition) gauge(name, help string, value uint64) {
	e.family(name, "gauge", help)
	e.printf("nearword_%s %d", name, value)
}

func (m *metrics) write(e *exposition) {
	m.mu.Lock()
	defer m.mu.Unlock()
	each := func(name, kind, help string, write func(name, label string, r *routeMetrics)) {
		e.family(name, kind, help)
		for _, route := range slices.Sorted(maps.Keys(m.routes)) {
			write("nearword_"+name, fmt.Sprintf("route=%q", route), m.routes[route])
		}
	}
	each("http_requests_total", "counter", "Requests that were answered.", func(name, label string, r *routeMetrics) {
		for _, status := range slices.Sorted(maps.Keys(r.statuses)) {
			e.printf(`%s{%s,status="%d"} %d`, name, label, status, r.statuses[status])
		}
	})
	each("http_request_seconds", "histogram", "Time from a request's header to its answer.", func(name, label string, r *routeMetrics) {
		for i, n := range r.within {
			e.printf(`%s_bucket{%s,le="%g"} %d`, name, label, (firstBucket << i).Seconds(), n)
		}
		e.printf(`%s_bucket{%s,le="+Inf"} %d`, name, label, r.count)
		e.printf("%s_sum{%s} %g\n%[1]s_count{%[2]s} %[4]d", name, label, r.total.Seconds(), r.count)
	})
	each("http_queue_seconds_total", "counter", "Time that requests waited for their turn.", func(name, label string, r *routeMetrics) {
		e.printf("%s{%s} %g", name, label, r.queued.Seconds())
	})
	each("http_engine_seconds_total", "counter", "Time that requests spent searching in the engine.", func(name, label string, r *routeMetrics) {
		e.printf("%s{%s} %g", name, label, r.engine.Seconds())
	})
}

func (a *API) exposeMetrics(c *call) (any, error) {
	if err := c.reachAll(); err != nil {
		return nil, err
	}
	var (
		e       exposition
		healthy uint64
	)
	a.metrics.write(&e)
	status := a.backend.Status()
	if status.Fault == nil {
		healthy = 1
	}
	e.gauge("healthy", "1 unless writes cannot be saved or applied.", healthy)
	e.gauge("tasks_waiting", "Tasks that are durable and not yet applied.", uint64(status.Waiting))
	e.gauge("task_applied", "The uid of the last task that was applied.", status.Applied)
	e.gauge("log_silence_seconds", "Time since a cluster's log of tasks last answered.", uint64(status.Silence.Seconds()))
	e.gauge("reads_running", "Requests that are reading an index.", uint64(len(a.work.running)))
	e.gauge("indexes_damaged", "Indexes that are known to be damaged.", uint64(status.Damaged))
	e.family("index_documents", "gauge", "Documents in an index.")
	for _, ix := range a.backend.Indexes() {
		if ix.Reader == nil {
			continue
		}
		if _, total, err := ix.List(c.ctx, 0, 0); err == nil {
			e.printf("nearword_index_documents{index=%q} %d", ix.UID, total)
		}
	}
	writeRuntime(&e)
	return encoded{"text/plain; version=0.0.4; charset=utf-8", e}, nil
}

func writeRuntime(e *exposition) {
	samples := []runtimemetrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	runtimemetrics.Read(samples)
	e.gauge("heap_live_bytes", "Heap in use at the last garbage collection.", samples[0].Value.Uint64())
	e.gauge("memory_bytes", "Memory held by the Go runtime, without mapped index files.", samples[1].Value.Uint64()-samples[2].Value.Uint64())
	e.gauge("goroutines", "Goroutines that exist.", uint64(runtime.NumGoroutine()))
}
