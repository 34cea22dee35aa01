package server_test

import (
	"context"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server"
)

// A server that takes writes, and runs until it is interrupted.
func ExampleOpen() {
	s, err := server.Open("data", server.Options{MasterKey: os.Getenv("NEARWORD_MASTER_KEY")})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()

	listener, err := net.Listen("tcp", "127.0.0.1:7700")
	if err != nil {
		log.Fatal(err)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := s.Serve(ctx, listener); err != nil {
		log.Print(err)
	}
}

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
