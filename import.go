package nearword

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nearword/nearword/corpus"
	"github.com/nearword/nearword/internal/mirror"
)

// ImportOptions say how to read files. The zero value works.
type ImportOptions struct {
	// Options are those of the reader. IDField defaults to the one in the
	// settings, and the index's own folder is never read.
	corpus.Options

	// Update merges each record into the document with its id, as Batch.Update does.
	Update bool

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
	Changes     // filled in once the batch is committed
	Skipped int // records and files
	Gone    int // files and pages whose documents were deleted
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
// reached is an error, and deletes nothing. Roll the batch back after an error.
func (b *Batch) Import(options ImportOptions, paths ...string) (report Report, err error) {
	read := options.Options
	if read.IDField = cmp.Or(read.IDField, b.Settings().IDField); b.dir != "" {
		read.Ignore = append(slices.Clip(read.Ignore), b.dir)
	}
	tracker, err := b.track(read, options.Update, paths)
	if err != nil {
		return report, err
	}
	read.Unchanged = tracker.Unchanged
	reader, err := corpus.NewReader(read)
	if err != nil {
		return report, err
	}
	for doc, err := range reader.Documents(b.ctx, paths...) {
		if err == nil && options.Update {
			doc.Source, doc.Fingerprint = "", ""
			err = b.Update(doc)
		} else if err == nil {
			doc.Fingerprint = tracker.Read(doc.Source, doc.Fingerprint)
			err = b.Add(doc)
		}
		if bad, ok := errors.AsType[*DocumentError](err); ok && options.Skip != nil {
			report.Skipped++
			options.Skip(bad)
		} else if err != nil {
			return report, err
		}
		if options.Progress != nil {
			options.Progress(reader.Progress())
		}
	}
	report.Summary = reader.Summary()
	for _, source := range tracker.Gone(report.Skipped > 0 || report.Incomplete) {
		if err := b.batch.DeleteSource(source); err != nil {
			return report, err
		}
		report.Gone++
	}
	return report, nil
}

// track returns a tracker of what the index has from paths. An update reads
// everything and owns nothing, so its tracker knows of nothing.
func (b *Batch) track(read corpus.Options, update bool, paths []string) (*mirror.Tracker, error) {
	if update {
		paths = nil
	}
	snapshot, err := b.batch.Snapshot()
	if err != nil {
		return nil, err
	}
	defer snapshot.Release()
	// What is left of the options shapes documents, so a change calls for reading anew.
	read.Include, read.Exclude, read.Ignore, read.Crawl = nil, nil, nil, corpus.CrawlOptions{}
	read.PDF, read.Stdin, read.Unchanged, read.Threads, read.MaxRatio = nil, nil, nil, 0, 0
	return mirror.New(paths, fmt.Sprintf("%+v", read), snapshot.Sources)
}
