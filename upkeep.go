package nearword

import (
	"context"
	"io"

	"github.com/nearword/nearword/invertedindex"
)

// Compact merges the index into as few segments as Options.Memory allows, and
// frees the room of deleted documents. It changes no result, and searches and commits
// go on meanwhile. The files of an open Snapshot keep their room until it is closed.
func (ix *Index) Compact(ctx context.Context) error { return ix.index.Compact(ctx) }

// Check verifies all of the index in a folder. Its error joins a *DamageError for
// each damaged file.
func Check(ctx context.Context, dir string) error { return invertedindex.Check(ctx, dir) }

// Export writes the documents of the index in a folder as JSON Lines, and counts
// them. From an index too damaged to open it rescues all that are intact, and its
// error says how many were lost.
func Export(ctx context.Context, dir string, dst io.Writer) (int, error) {
	return invertedindex.Export(ctx, dir, dst)
}
