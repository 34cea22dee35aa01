package api

import (
	"net/http"

	"github.com/nearword/nearword/server/internal/web"
)

const sitePath = "/site/"

// mountPages adds what is not the API: the search page and box, which need no
// key, and the indexed files, which need what their documents do.
func (a *API) mountPages(site http.Handler) {
	pages := a.paced(web.Handler())
	for _, pattern := range []string{"GET /{$}", "GET /nearword.js", "GET /assets/{folder}/{file}"} {
		a.mux.Handle(pattern, pages)
	}
	if site == nil {
		return
	}
	site = a.paced(http.StripPrefix(sitePath, site))
	a.mux.HandleFunc("GET "+sitePath, func(w http.ResponseWriter, r *http.Request) {
		c := &call{r: r}
		err := a.authorize(c, "documents.get")
		if err == nil {
			err = c.reachAll()
		}
		if err != nil {
			a.refuse(w, r, err)
			return
		}
		site.ServeHTTP(w, r)
	})
}

// paced cuts off a client that stalls while a file is sent to it.
func (a *API) paced(files http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		c := a.newCall(w, r)
		defer c.close()
		files.ServeHTTP(c.client.writer(w), r)
	})
}
