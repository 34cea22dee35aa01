package api

import (
	"net/http"
	"slices"
	"strings"

	"github.com/nearword/nearword/server/internal/problem"
)

// A route is one method on one path. openapi.yaml describes each.
type route struct {
	pattern string
	action  string // that a key must have; none if the route is public
	takes   traits
	handle  func(*call) (answer any, err error)
}

type traits uint8

const (
	takesQuery     traits = 1 << iota // reads the query string, which is otherwise refused
	takesJSON                         // has a small body of JSON
	takesDocuments                    // has a large body
	takesTurn                         // reads an index, within the bound on concurrent work
	takesWrite                        // changes something
)

func (a *API) routes() []route {
	const (
		index    = "/indexes/{indexUid}"
		editing  = takesWrite | takesQuery
		changing = takesWrite | takesJSON
		finding  = takesTurn | takesJSON
	)
	return []route{
		{"GET /health", "", takesQuery, a.health},
		{"GET /ready", "", takesQuery, a.ready},
		{"GET /openapi.yaml", "", takesQuery, a.openAPI},
		{"GET /version", "version", 0, a.version},
		{"GET /metrics", "metrics.get", 0, a.exposeMetrics},
		{"GET /stats", "stats.get", takesTurn | takesQuery, a.allStats},
		{"POST /snapshots", "snapshots.create", takesWrite, a.snapshot},

		{"GET /indexes", "indexes.get", takesQuery, a.listIndexes},
		{"POST /indexes", "indexes.create", changing, a.createIndex},
		{"GET " + index, "indexes.get", 0, a.getIndex},
		{"PATCH " + index, "indexes.update", changing, a.updateIndex},
		{"DELETE " + index, "indexes.delete", takesWrite, a.deleteIndex},
		{"GET " + index + "/stats", "stats.get", takesTurn | takesQuery, a.indexStats},
		{"POST /swap-indexes", "indexes.swap", changing, a.swapIndexes},

		{"POST " + index + "/documents", "documents.add", editing | takesDocuments, a.addDocuments},
		{"PUT " + index + "/documents", "documents.add", editing | takesDocuments, a.addDocuments},
		{"GET " + index + "/documents", "documents.get", takesTurn | takesQuery, a.listDocuments},
		{"POST " + index + "/documents/fetch", "documents.get", finding, a.listDocuments},
		{"GET " + index + "/documents/{id...}", "documents.get", takesTurn | takesQuery, a.getDocument},
		{"DELETE " + index + "/documents/{id...}", "documents.delete", editing, a.deleteDocument},
		{"POST " + index + "/documents/delete-batch", "documents.delete", editing | takesDocuments, a.deleteBatch},
		{"POST " + index + "/documents/delete", "documents.delete", editing | takesJSON, a.deleteByFilter},
		{"DELETE " + index + "/documents", "documents.delete", editing, a.deleteAll},

		{"GET " + index + "/settings", "settings.get", 0, a.getSettings},
		{"PATCH " + index + "/settings", "settings.update", changing, a.changeSettings},
		{"DELETE " + index + "/settings", "settings.update", takesWrite, a.resetSettings},
		{"GET " + index + "/settings/{setting}", "settings.get", 0, a.getSetting},
		{"PUT " + index + "/settings/{setting}", "settings.update", changing, a.changeSetting},
		{"PATCH " + index + "/settings/{setting}", "settings.update", changing, a.changeSetting},
		{"DELETE " + index + "/settings/{setting}", "settings.update", takesWrite, a.changeSetting},

		{"GET " + index + "/search", "search", takesTurn | takesQuery, a.search},
		{"POST " + index + "/search", "search", finding, a.search},
		{"POST " + index + "/facet-search", "search", finding, a.facetSearch},
		{"POST /multi-search", "search", finding, a.multiSearch},

		{"GET /tasks", "tasks.get", takesQuery, a.listTasks},
		{"DELETE /tasks", "tasks.delete", editing, a.deleteTasks},
		{"POST /tasks/cancel", "tasks.cancel", editing, a.cancelTasks},
		{"GET /tasks/{taskUid}", "tasks.get", 0, a.getTask},

		{"GET /keys", "keys.get", takesQuery, a.listKeys},
		{"POST /keys", "keys.create", changing, a.createKey},
		{"GET /keys/{uidOrKey}", "keys.get", 0, a.getKey},
		{"PATCH /keys/{uidOrKey}", "keys.update", changing, a.updateKey},
		{"DELETE /keys/{uidOrKey}", "keys.delete", takesWrite, a.deleteKey},
	}
}

func (a *API) refuse(w http.ResponseWriter, r *http.Request, err error) {
	a.handler(route{pattern: "other", takes: takesQuery, handle: func(*call) (any, error) { return nil, err }}).ServeHTTP(w, r)
}

func (a *API) noRoute(c *call) (any, error) {
	var allowed []string
	for _, method := range []string{"GET", "POST", "PUT", "PATCH", "DELETE"} {
		if _, pattern := a.mux.Handler(&http.Request{Method: method, URL: c.r.URL}); strings.HasPrefix(pattern, method) {
			allowed = append(allowed, method)
		}
	}
	if len(allowed) == 0 || slices.Contains(allowed, c.r.Method) {
		return nil, problem.NotFound("not_found", "Nearword has no route `%s %.200s`; /openapi.yaml lists those it has.", c.r.Method, c.r.URL.Path)
	}
	c.w.Header().Set("Allow", strings.Join(allowed, ", "))
	return nil, problem.New(http.StatusMethodNotAllowed, "method_not_allowed", "Nearword does not support `%.20s` here, only %s.", c.r.Method, strings.Join(allowed, ", "))
}
