// Package importer keeps an index in step with the files, folders and sites that it
// was made from. It reads what has changed, deletes what is gone, and refuses
// deletions that look like an accident.
//
// A source is a file or a page that gives documents. A root is a path or a site
// that the user named, and it owns the sources that were found under it.
//
// The package keeps no state of its own. Each document's fingerprint is stored as
// "OWNER RECIPE FINGERPRINT": a hash of its root, a hash of the options that shaped
// it, and the reader's fingerprint of its source.
package importer

import (
	"cmp"
	"context"
	"errors"

	"github.com/nearword/nearword/corpus"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/readhook"
	"github.com/nearword/nearword/invertedindex"
)

// A Report is a nearword.Report, which documents the fields.
type Report struct {
	corpus.Summary
	invertedindex.Changes

	Unchanged int
	Skipped   int
	Gone      int
	Displaced int
}

// An importer is one call of Import.
type importer struct {
	batch   *invertedindex.Batch
	options Options
	tracker *tracker
	report  Report
}

// Import adds the documents at paths to a batch, in the place of those that the
// paths gave before. After an error the batch must be rolled back.
func Import(ctx context.Context, batch *invertedindex.Batch, options Options, paths []string) (Report, error) {
	options.IDField = cmp.Or(options.IDField, batch.Settings().IDField)
	im := &importer{batch: batch, options: options}
	if options.Update {
		err := im.update(ctx, paths)
		return im.report, err
	}
	err := im.sync(ctx, paths)
	return im.report, err
}

// update merges each record into the document with its id. It reads everything,
// owns nothing and deletes nothing.
func (im *importer) update(ctx context.Context, paths []string) (err error) {
	im.report.Summary, err = im.read(ctx, paths, func(doc document.Document) error {
		doc.Source, doc.Fingerprint = "", ""
		return im.batch.Update(doc)
	})
	return err
}

// sync reads the sources that have changed, and deletes those that are gone.
func (im *importer) sync(ctx context.Context, paths []string) error {
	before, err := im.batch.Snapshot()
	if err != nil {
		return err
	}
	defer before.Release()
	if im.tracker, err = newTracker(paths, im.options.recipe(), before.Sources); err != nil {
		return err
	}
	hooks := readhook.Hooks{Unchanged: im.tracker.unchanged, Known: im.tracker.known, Omitted: im.tracker.noteOmitted}
	if im.report.Summary, err = im.read(readhook.With(ctx, hooks), paths, im.add); err != nil {
		return err
	}
	gone := im.tracker.markGone(im.report.Skipped > 0 || im.report.Incomplete)
	if err := im.resolveClashes(ctx, before, paths); err != nil {
		return err
	}
	im.report.Unchanged = im.tracker.count(stateUnchanged)
	if !im.options.AllowEmpty {
		if err := im.checkLosses(before); err != nil {
			return err
		}
	}
	for _, source := range gone {
		if err := im.batch.DeleteSource(source); err != nil {
			return err
		}
		im.report.Gone++
	}
	return nil
}

// read passes each document at paths to add.
func (im *importer) read(ctx context.Context, paths []string, add func(document.Document) error) (corpus.Summary, error) {
	reader, err := corpus.NewReader(im.options.Options)
	if err != nil {
		return corpus.Summary{}, err
	}
	for doc, err := range reader.Documents(ctx, paths...) {
		if err == nil {
			err = document.AddClean(im.batch, add, doc) // as every document of a reader is
		}
		if bad, ok := errors.AsType[*document.Error](err); ok && im.options.Skip != nil {
			im.report.Skipped++
			im.options.Skip(bad)
		} else if err != nil {
			return corpus.Summary{}, err
		}
		if im.options.Progress != nil {
			im.options.Progress(reader.Progress())
		}
	}
	return reader.Summary(), nil
}

// add adds a document. The first one of a source also deletes all that the source
// gave before, even with the same fingerprint: other patterns may have chosen other
// members of the same archive.
func (im *importer) add(doc document.Document) error {
	if doc.Source != "" {
		doc.Fingerprint = im.tracker.storedFingerprint(doc.Source, doc.Fingerprint)
	}
	if err := im.batch.Add(doc); err != nil {
		return err
	}
	if first := im.tracker.noteAdded(doc); first {
		return im.batch.DeleteSource(doc.Source)
	}
	return nil
}
