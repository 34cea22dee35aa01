package api

import (
	"time"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/view"
)

type indexStats struct {
	Documents  int            `json:"numberOfDocuments"`
	IsIndexing bool           `json:"isIndexing"`
	Fields     map[string]int `json:"fieldDistribution"`
	Bytes      int64          `json:"indexSize"`
	Error      *problem.Error `json:"error,omitempty"` // if it is damaged
}

// statsOf answers for a damaged index too, with zeros for what cannot be read.
func (a *API) statsOf(c *call, uid string, indexing map[string]bool) (indexStats, error) {
	report, err := useIndex(a, c, uid, func(ix *view.Index) (indexStats, error) {
		stats, err := ix.Stats(c.ctx)
		return indexStats{stats.Documents, indexing[ix.UID], stats.Fields, stats.Bytes.Total, reportIndex(ix).Error}, err
	})
	if e := problem.As(err); e != nil && e.Code == problem.DamagedCode {
		return indexStats{Fields: map[string]int{}, Error: e}, nil
	}
	return report, err
}

// indexing returns the indexes that have tasks to come, and reads the query
// string that both routes for statistics take.
func (a *API) indexing(c *call) (map[string]bool, error) {
	indexing := map[string]bool{}
	if a.backend.Status().Waiting > 0 {
		for _, record := range a.backend.Tasks() {
			indexing[record.Index] = indexing[record.Index] || !record.Finished()
		}
	}
	return indexing, c.query(params.Set{
		"showInternalDatabaseSizes": params.Unsupported("`nearword stats` shows what the bytes hold"),
		"sizeFormat":                params.Unsupported("sizes are in bytes"),
	}, "invalid_stats_")
}

func (a *API) indexStats(c *call) (any, error) {
	indexing, err := a.indexing(c)
	if err != nil {
		return nil, err
	}
	return a.statsOf(c, c.uid, indexing)
}

func (a *API) allStats(c *call) (any, error) {
	indexing, err := a.indexing(c)
	if err != nil {
		return nil, err
	}
	all := struct {
		Bytes      int64                 `json:"databaseSize"`
		LastUpdate *time.Time            `json:"lastUpdate"`
		Indexes    map[string]indexStats `json:"indexes"`
	}{Indexes: map[string]indexStats{}}
	for _, ix := range a.indexes(c) {
		stats, err := a.statsOf(c, ix.UID, indexing)
		if e := problem.As(err); e != nil && e.Code == problem.NoIndex("").Code {
			continue // deleted meanwhile
		} else if err != nil {
			return nil, err
		}
		if all.LastUpdate == nil || ix.UpdatedAt.After(*all.LastUpdate) {
			all.LastUpdate = &ix.UpdatedAt
		}
		all.Indexes[ix.UID], all.Bytes = stats, all.Bytes+stats.Bytes
	}
	return all, nil
}
