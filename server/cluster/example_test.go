package cluster_test

import (
	"context"
	"log"
	"net"
	"os"
	"os/signal"

	"github.com/nearword/nearword/server"
	"github.com/nearword/nearword/server/cluster"
)

// This node keeps the first of two shards, and reads the second from any node that
// holds it.
func ExampleJoin() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	node, err := cluster.Join(ctx, "node1", cluster.Options{
		Server: server.Options{MasterKey: os.Getenv("NEARWORD_MASTER_KEY")},
		URL:    "nats://127.0.0.1:4222",
		Shards: 2,
		Hold:   []int{0},
	})
	if err != nil {
		log.Fatal(err)
	}
	defer node.Close()

	listener, err := net.Listen("tcp", "127.0.0.1:7701")
	if err != nil {
		log.Fatal(err)
	}
	if err := node.Serve(ctx, listener); err != nil {
		log.Print(err)
	}
}
