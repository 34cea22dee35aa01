package api

import (
	"bytes"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/common/expfmt"
)

type metrics struct {
	registry       *prometheus.Registry
	requests       *prometheus.CounterVec
	seconds        *prometheus.HistogramVec
	queued, engine *prometheus.CounterVec
}

func newMetrics() *metrics {
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return prometheus.NewCounterVec(prometheus.CounterOpts{Namespace: "nearword", Name: name, Help: help}, labels)
	}
	m := &metrics{
		registry: prometheus.NewRegistry(),
		requests: counter("http_requests_total", "Requests that were answered.", "route", "status"),
		queued:   counter("http_queue_seconds_total", "Time that requests waited for their turn.", "route"),
		engine:   counter("http_engine_seconds_total", "Time that requests spent searching in the engine.", "route"),
		seconds: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Namespace: "nearword", Name: "http_request_seconds", Help: "Time from a request's header to its answer.",
			Buckets: prometheus.ExponentialBuckets(0.00025, 2, 16),
		}, []string{"route"}),
	}
	m.registry.MustRegister(m.requests, m.seconds, m.queued, m.engine,
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	return m
}

func (m *metrics) observe(route string, c *call, took time.Duration) {
	m.requests.WithLabelValues(route, strconv.Itoa(c.status)).Inc()
	m.seconds.WithLabelValues(route).Observe(took.Seconds())
	if c.queued+c.engine > 0 {
		m.queued.WithLabelValues(route).Add(c.queued.Seconds())
		m.engine.WithLabelValues(route).Add(c.engine.Seconds())
	}
}

func (a *API) exposeMetrics(c *call) (any, error) {
	if err := c.reachAll(); err != nil {
		return nil, err
	}
	families, err := prometheus.Gatherers{a.metrics.registry, a.gauges(c)}.Gather()
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	for _, family := range families {
		if _, err := expfmt.MetricFamilyToText(&text, family); err != nil {
			return nil, err
		}
	}
	return encoded{"text/plain; version=0.0.4; charset=utf-8", text.Bytes()}, nil
}

// gauges measures the backend as it is now.
func (a *API) gauges(c *call) prometheus.Gatherer {
	registry := prometheus.NewRegistry()
	gauge := func(name, help string, labels ...string) *prometheus.GaugeVec {
		g := prometheus.NewGaugeVec(prometheus.GaugeOpts{Namespace: "nearword", Name: name, Help: help}, labels)
		registry.MustRegister(g)
		return g
	}
	status := a.backend.Status()
	gauge("tasks_waiting", "Tasks that are durable and not yet applied.").WithLabelValues().Set(float64(status.Waiting))
	gauge("task_applied", "The uid of the last task that was applied.").WithLabelValues().Set(float64(status.Applied))
	gauge("reads_running", "Requests that are reading an index.").WithLabelValues().Set(float64(len(a.work.running)))
	if healthy := gauge("healthy", "1 unless the indexes cannot be kept current.").WithLabelValues(); status.Fault == nil {
		healthy.Set(1)
	}
	documents := gauge("index_documents", "Documents in an index.", "index")
	for _, ix := range a.backend.Indexes() {
		if _, total, err := ix.List(c.ctx, 0, 0); err == nil {
			documents.WithLabelValues(ix.UID).Set(float64(total))
		}
	}
	return registry
}
