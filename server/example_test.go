package server_test

import (
	"log"
	"net/http"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server"
)

// The search page, the search box and the API can be mounted in another program.
func ExampleReadOnly() {
	ix, err := nearword.Open("site-index", nearword.Options{MustExist: true})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	search, err := server.ReadOnly(server.Source{Index: ix}, server.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer search.Close()

	mux := http.NewServeMux()
	mux.Handle("/search/", http.StripPrefix("/search", search))
	log.Print(http.ListenAndServe("127.0.0.1:8080", mux))
}
