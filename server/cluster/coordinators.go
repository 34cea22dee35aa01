package cluster

import (
	"runtime"
	"sync"
	"weak"

	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/view"
)

// coordinators has a *query.Coordinator for each value of the settings that is in
// use, so that a search does not pay for analysing the synonyms. Settings never
// change in place, and an entry goes when its settings are collected.
var coordinators sync.Map

func coordinatorOf(ix *view.Index) (*query.Coordinator, error) {
	key := weak.Make(ix.Settings)
	if known, ok := coordinators.Load(key); ok {
		return known.(*query.Coordinator), nil
	}
	coordinator, err := query.NewCoordinator(ix.Settings.Engine("")) // only shards need the primary key
	if err != nil {
		return nil, err
	}
	if _, raced := coordinators.LoadOrStore(key, coordinator); !raced {
		runtime.AddCleanup(ix.Settings, func(key weak.Pointer[settings.Settings]) { coordinators.Delete(key) }, key)
	}
	return coordinator, nil
}
