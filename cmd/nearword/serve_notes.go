package main

import (
	"fmt"
	"io"
	"sync"

	"github.com/spf13/cobra"
)

// heldNotes keeps what a command says and logs while it starts. A script reads the
// address from the first line, and takes that to mean that the server is ready.
type heldNotes struct {
	dst io.Writer

	mu       sync.Mutex // since tasks are applied, and logged, from the start
	held     []byte
	released bool
}

// holdBack holds nothing back from a terminal, where progress is shown.
func holdBack(cmd *cobra.Command) *heldNotes {
	notes := &heldNotes{dst: cmd.ErrOrStderr()}
	if _, watched := terminalWidth(notes.dst); !watched {
		cmd.SetErr(notes)
	}
	return notes
}

func (n *heldNotes) Write(p []byte) (int, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.released {
		return n.dst.Write(p)
	}
	n.held = append(n.held, p...)
	return len(p), nil
}

// release writes first, then what was held, and from then on all as it comes.
func (n *heldNotes) release(first string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	fmt.Fprintf(n.dst, "%s%s", first, n.held)
	n.held, n.released = nil, true
}
