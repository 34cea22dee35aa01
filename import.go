package nearword

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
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

	// AllowEmpty deletes the documents of a folder that has lost all of its files.
	// Otherwise that is an error, since a disk that is not mounted looks the same.
	AllowEmpty bool

	// Skip, if set, is told of each record or file that cannot be indexed, and
	// the import goes on. Otherwise the first one fails it.
	Skip func(*DocumentError)

	// Progress, if set, is told after each document how many bytes have been read
	// of how many; total is 0 while it is unknown.
	Progress func(done, total int64)
}

// reader returns a reader that keeps out of the folder of the index, if it has one.
func (o ImportOptions) reader(indexDir string, hooks mirror.Hooks) (*corpus.Reader, error) {
	if indexDir != "" {
		o.Ignore = append(slices.Clip(o.Ignore), indexDir)
	}
	reader, err := corpus.NewReader(o.Options)
	if err == nil {
		*mirror.HooksOf(reader) = hooks
	}
	return reader, err
}

// recipe spells out the options that shape documents, so that a change in them
// has every source read anew. Its hash is stored with the documents, so the same
// options must give the same text in every release. A new option adds to it only
// when it is set.
func (o ImportOptions) recipe() string {
	return fmt.Sprintf("%q %t %q %q %q %d %d %d %q %q %q", o.IDField, o.StemIDs, o.Format, o.Encoding, o.Records,
		o.Header, o.Delimiter, o.Decimal, o.Sheets, o.IncludeSelectors, o.ExcludeSelectors)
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
// reached is an error, and so is a folder that has lost all of its files, unless
// AllowEmpty is set. Roll the batch back after an error.
func (b *Batch) Import(options ImportOptions, paths ...string) (Report, error) {
	options.IDField = cmp.Or(options.IDField, b.Settings().IDField)
	tracker, err := b.track(options, paths)
	if err != nil {
		return Report{}, err
	}
	im := &importer{batch: b, options: options, tracker: tracker}
	im.report.Summary, err = im.read(paths, tracker.Unchanged)
	if err == nil {
		err = im.deleteGone()
	}
	if err == nil && !options.Update {
		err = im.settleClashes(paths)
	}
	im.report.Unchanged = tracker.Kept()
	return im.report, err
}

// An importer is one call of Batch.Import.
type importer struct {
	batch   *Batch
	options ImportOptions
	tracker *mirror.Tracker
	report  Report
}

// read adds the documents of those files under paths that are not to be passed over.
func (im *importer) read(paths []string, passOver func(source, fingerprint string) bool) (corpus.Summary, error) {
	reader, err := im.options.reader(im.batch.dir, mirror.Hooks{Unchanged: passOver, Known: im.tracker.Known})
	if err != nil {
		return corpus.Summary{}, err
	}
	for doc, err := range reader.Documents(im.batch.ctx, paths...) {
		if err == nil {
			err = im.add(doc)
		}
		if bad, ok := errors.AsType[*DocumentError](err); ok && im.options.Skip != nil {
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

func (im *importer) add(doc Document) error {
	if im.options.Update {
		doc.Source, doc.Fingerprint = "", ""
		return im.batch.Update(doc)
	}
	doc.Fingerprint = im.tracker.Read(doc.Source, doc.Fingerprint)
	return im.batch.Add(doc)
}

func (im *importer) deleteGone() error {
	if folder := im.tracker.Emptied(); folder != "" && !im.options.AllowEmpty {
		return fmt.Errorf("%s has lost every file that was indexed; is its disk mounted? "+
			"If they are really gone, delete their documents with the AllowEmpty option", folder)
	}
	for _, source := range im.tracker.Gone(im.report.Skipped > 0 || im.report.Incomplete) {
		if err := im.batch.batch.DeleteSource(source); err != nil {
			return err
		}
		im.report.Gone++
	}
	return nil
}

// settleClashes reads again the unchanged files that have lost ids to earlier
// ones. Otherwise two files with the same ids would take turns to win.
func (im *importer) settleClashes(paths []string) error {
	folders := slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		info, err := os.Stat(path)
		return err != nil || !info.IsDir()
	})
	reread := map[string]bool{}
	for {
		snapshot, err := im.batch.batch.Snapshot() // which finds the clashes of the latest documents
		if err != nil {
			return err
		}
		snapshot.Release()
		due := map[string]bool{}
		im.report.Displaced = 0
		for clash, n := range *mirror.ClashesOf(im.batch.batch) {
			if im.tracker.Overtaken(clash.Old, clash.New) {
				due[clash.Old], reread[clash.Old] = true, true
			} else if !reread[clash.Old] {
				im.report.Displaced += n
			}
		}
		if len(due) == 0 {
			return nil
		}
		if _, err := im.read(folders, func(source, _ string) bool { return !due[source] }); err != nil {
			return err
		}
	}
}

// track returns a tracker of what the index has from paths. An update reads
// everything and owns nothing, so its tracker knows of nothing.
func (b *Batch) track(options ImportOptions, paths []string) (*mirror.Tracker, error) {
	if options.Update {
		paths = nil
	}
	snapshot, err := b.batch.Snapshot()
	if err != nil {
		return nil, err
	}
	defer snapshot.Release()
	return mirror.New(paths, options.recipe(), snapshot.Sources)
}
