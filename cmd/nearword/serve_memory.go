package main

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// limitGarbage has the garbage collector run more often while the heap is large,
// until ctx ends. By default the heap doubles between collections, so a server whose
// budgets are full would take twice what they allow. A fixed GOMEMLIMIT would not do,
// since large writes may need any amount. An operator's own setting is left alone.
func limitGarbage(ctx context.Context) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(gcPercent(live[0].Value.Uint64()))

	// Nothing refers to this object, so its cleanup runs after the next collection.
	// Holding a pointer keeps it from sharing an allocation with others that live on.
	runtime.AddCleanup(new(*byte), func(ctx context.Context) {
		if ctx.Err() == nil {
			limitGarbage(ctx)
		}
	}, ctx)
}

// gcPercent lets a heap double as long as it stays within 448 MiB, and grow by a fifth in any case.
func gcPercent(live uint64) int {
	const goal = 448 << 20
	return max(int(100*goal/max(live, goal/2))-100, 20)
}
