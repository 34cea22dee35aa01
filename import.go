package nearword

import (
	"context"
	"slices"

	"github.com/nearword/nearword/corpus"
	"github.com/nearword/nearword/internal/importer"
)

// ImportOptions say how to read files. The zero value works.
type ImportOptions struct {
	// Options are those of the reader. IDField defaults to the one in the
	// settings, and the index's own folder is never read.
	corpus.Options

	// Update merges each record into the document with its id, as Batch.Update does.
	Update bool

	// AllowEmpty allows deletions that look like an accident: most of a file,
	// folder or site, or all that was in an emptied folder, behind a broken link or
	// behind a login. Otherwise they are an error, since a disk that is not mounted
	// and a site that is down for maintenance look the same.
	AllowEmpty bool

	// Skip, if set, is told of each record or file that cannot be indexed, and
	// the import goes on. Otherwise the first one fails it.
	Skip func(*DocumentError)

	// Progress, if set, is told after each document how many bytes have been read
	// of how many; total is 0 while it is unknown.
	Progress func(done, total int64)
}

// A Report tells what an import did.
type Report struct {
	corpus.Summary
	Changes // filled in once the batch is committed

	Unchanged int // files and pages that did not have to be read again
	Skipped   int // records and files that ImportOptions.Skip was told of
	Gone      int // files and pages whose documents were deleted

	// Displaced counts the documents of other files and pages, from earlier
	// imports, that were replaced by ones with the same ids.
	Displaced int
}

// Import indexes files, folders and sites in one commit; see Batch.Import.
func (ix *Index) Import(ctx context.Context, options ImportOptions, paths ...string) (report Report, err error) {
	changes, err := ix.Write(ctx, func(b *Batch) error {
		report, err = b.Import(options, paths...)
		return err
	})
	report.Changes = changes
	return report, err
}

// Import adds the documents of files, folders and sites; "-" is standard input.
//
// Of a folder or site that was imported before, it reads only what has changed,
// and deletes the documents of what is gone. A path that is missing or cannot be
// reached is an error. So is a loss that looks like an accident, unless AllowEmpty
// is set. Roll the batch back after an error.
func (b *Batch) Import(options ImportOptions, paths ...string) (Report, error) {
	report, err := importer.Import(b.ctx, b.batch, options.forIndexIn(b.dir), paths)
	return Report(report), err
}

// forIndexIn returns the options with the folder of the index, if it has one, ignored.
func (o ImportOptions) forIndexIn(dir string) importer.Options {
	if dir != "" {
		o.Ignore = append(slices.Clip(o.Ignore), dir)
	}
	return importer.Options(o)
}
