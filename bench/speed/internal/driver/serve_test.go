package driver

import (
	"io"
	"slices"
	"strings"
	"testing"
	"time"
)

// lengths finds a hit for each letter, and in a lazy search returns one too few.
type lengths struct{}

func (lengths) Count(_, text string) (int, error) { return len(text), nil }

func (lengths) Search(kind, text string) (int, error) {
	time.Sleep(time.Millisecond)
	if kind == "lazy" {
		return min(len(text), Top) - 1, nil
	}
	return min(len(text), Top), nil
}

func TestClientAndServer(t *testing.T) {
	requests, send := io.Pipe()
	replies, reply := io.Pipe()
	defer send.Close()
	go func() { reply.CloseWithError(Serve(requests, reply, "Lengths 1", lengths{}, 2)) }()
	c, err := NewClient(send, replies)
	if err != nil || c.Version != "Lengths 1" {
		t.Fatal(c, err)
	}
	queries := []string{"a", "two words and more", ""}
	if hits, err := c.Count("any", queries); err != nil || !slices.Equal(hits, []float64{1, 18, 0}) {
		t.Errorf("the hits are %v: %v", hits, err)
	}
	if nanos, err := c.Time("any", queries); err != nil || slices.Min(nanos) < 1e6 {
		t.Errorf("searches that sleep for a millisecond took %v ns: %v", nanos, err)
	}
	if _, err := c.Count("lazy", []string{"abc"}); err == nil || !strings.Contains(err.Error(), "2 hits were returned of 3") {
		t.Errorf("a search that drops a hit gives %v", err)
	}
}
