package api

import (
	"cmp"
	"log/slog"
	"runtime"
	"time"
)

// Options are server.Options, which has their comments and converts to this type.
type Options struct {
	MasterKey   string
	TrustWrites bool
	Origins     []string
	EscapeHTML  bool
	MaxBody     int64
	MaxAnswer   int64
	Timeout     time.Duration
	Concurrency int
	Queue       int
	Logger      *slog.Logger
}

// WithDefaults fills in what is not set.
func (o Options) WithDefaults() Options {
	o.MaxBody = cmp.Or(max(o.MaxBody, 0), 256<<20)
	o.MaxAnswer = cmp.Or(max(o.MaxAnswer, 0), 128<<20)
	o.Timeout = cmp.Or(max(o.Timeout, 0), 30*time.Second)
	o.Concurrency = cmp.Or(max(o.Concurrency, 0), 2*runtime.GOMAXPROCS(0))
	o.Queue = cmp.Or(max(o.Queue, 0), 1024)
	o.Logger = cmp.Or(o.Logger, slog.New(slog.DiscardHandler))
	return o
}
