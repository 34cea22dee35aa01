// Package view is an index as the HTTP layer sees it, wherever its documents are.
package view

import (
	"context"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/settings"
)

// A Reader is all that is asked of an index's documents. Its methods are those
// of nearword.Index.
type Reader interface {
	Search(ctx context.Context, q nearword.Query) (*nearword.Result, error)
	Get(ctx context.Context, id string) (nearword.Document, error)
	List(ctx context.Context, offset, limit int) (docs []nearword.Document, total int, err error)
	Stats(ctx context.Context) (nearword.Stats, error)

	// Read calls use with the last commit. A cluster calls it again, from the start,
	// if a replica fails under it.
	Read(ctx context.Context, use func(Commit) error) error
}

// Local is the Reader of an index in this process.
type Local struct{ *nearword.Index }

func (l Local) Get(_ context.Context, id string) (nearword.Document, error) { return l.Index.Get(id) }
func (l Local) Stats(context.Context) (nearword.Stats, error)               { return l.Index.Stats() }

// An Index is never changed; a write makes a new one.
type Index struct {
	Reader
	UID                  string
	PrimaryKey           string
	CreatedAt, UpdatedAt time.Time
	Settings             *settings.Settings

	// Version is the task that last configured the index. It tells whether two
	// shards mean the same index by a uid, and with the same settings.
	Version uint64

	// Damage says what is wrong with the index's files, if that is known. Reader is
	// nil if they cannot be read at all, and then the fields above may be unknown.
	Damage string

	// AnyField lets every field be filtered, counted and sorted. The settings then
	// list only those worth offering.
	AnyField bool
}

const maxUIDBytes = 512

// CheckUID refuses a name that an index cannot have.
func CheckUID(uid string) error {
	valid := uid != "" && len(uid) <= maxUIDBytes
	for _, r := range uid {
		valid = valid && (r == '-' || r == '_' || '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z')
	}
	if !valid {
		return problem.Invalid("invalid_index_uid", "`%.80s` is not a valid index uid: it must have 1 to %d ASCII letters, digits, hyphens and underscores.", uid, maxUIDBytes)
	}
	return nil
}
