package api

import (
	_ "embed"
	"time"

	"github.com/nearword/nearword/internal/version"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/view"
)

//go:embed openapi.yaml
var openAPIFile string

func (a *API) openAPI(*call) (any, error) {
	return encoded{"application/yaml", []byte(openAPIFile)}, nil
}

// health does not say what the fault is, since it needs no key.
func (a *API) health(*call) (any, error) {
	if a.backend.Status().Fault != nil {
		return nil, problem.Unavailable("unhealthy", "The indexes cannot be kept current; the server's log says why.")
	}
	return map[string]string{"status": "available"}, nil
}

// ready says whether a load balancer should send requests here.
func (a *API) ready(c *call) (any, error) {
	maxWaiting := 1000
	if err := c.query(params.Set{"maxWaiting": &maxWaiting}, "invalid_ready_"); err != nil {
		return nil, err
	}
	status, why := a.backend.Status(), ""
	switch {
	case status.CutOff:
		why = "is cut off from the cluster"
	case status.Fault != nil:
		why = "cannot keep its indexes current"
	case status.Joining || status.Waiting > maxWaiting:
		why = "is catching up"
	default:
		return map[string]any{"status": "ready", "applied": status.Applied, "waiting": status.Waiting}, nil
	}
	return nil, problem.Unavailable("not_ready", "The server %s: it has applied task %d, and knows of %d more.", why, status.Applied, status.Waiting)
}

func (a *API) version(*call) (any, error) {
	build := version.Current()
	answer := map[string]string{"pkgVersion": build.Number, "commitSha": "unknown", "commitDate": "unknown"}
	if build.Commit != "" {
		answer["commitSha"], answer["commitDate"] = build.Commit, build.Time.Format(time.RFC3339)
	}
	return answer, nil
}

type indexStats struct {
	Documents  int            `json:"numberOfDocuments"`
	IsIndexing bool           `json:"isIndexing"`
	Fields     map[string]int `json:"fieldDistribution"`
	Bytes      int64          `json:"indexSize"`
}

func (a *API) statsOf(c *call, uid string, indexing map[string]bool) (indexStats, error) {
	return useIndex(a, c, uid, func(ix *view.Index) (indexStats, error) {
		stats, err := ix.Stats(c.ctx)
		return indexStats{stats.Documents, indexing[ix.UID], stats.Fields, stats.Bytes.Total}, err
	})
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
