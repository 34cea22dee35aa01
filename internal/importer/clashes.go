package importer

import (
	"context"
	"os"
	"slices"

	"github.com/nearword/nearword/internal/readhook"
	"github.com/nearword/nearword/invertedindex"
)

// Of two files with the same id, the later one wins in a fresh import. An import
// that reads only the earlier file, because only that has changed, lets it win
// instead. To get the fresh result, the later file is read again after all. It may
// then take ids from a file that is later still, so this repeats until no file has
// lost an id to an earlier one. That ends, because no file is read again twice.

// A clash is a source whose documents were replaced by id, and the source of the new ones.
type clash struct{ loser, winner string }

// resolveClashes reads again the unchanged files that have lost ids to earlier ones,
// and reports the documents that other sources have lost.
func (im *importer) resolveClashes(ctx context.Context, before *invertedindex.Snapshot, paths []string) error {
	folders := slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !isFolder(path) })
	for {
		clashes, err := im.findClashes(before)
		if err != nil {
			return err
		}
		reread := map[string]bool{}
		im.report.Displaced = 0
		for c, documents := range clashes {
			if im.tracker.shouldHaveWon(c) {
				reread[c.loser] = true
			} else {
				im.report.Displaced += documents
			}
		}
		if len(reread) == 0 {
			return nil
		}
		for name := range reread {
			im.tracker.sources[name].state = stateUnaccounted
		}
		hooks := readhook.Hooks{Unchanged: func(name, _ string) bool { return !reread[name] }}
		if _, err := im.read(readhook.With(ctx, hooks), folders, im.add); err != nil {
			return err
		}
	}
}

// findClashes counts the documents that have been replaced by id since before. It
// leaves out sources that were read or are gone, which lose their documents anyway.
func (im *importer) findClashes(before *invertedindex.Snapshot) (map[clash]int, error) {
	after, err := im.batch.Snapshot()
	if err != nil {
		return nil, err
	}
	defer after.Release()
	clashes := map[clash]int{}
	err = eachDeleted(before, after, func(id, loser string) error {
		if s := im.tracker.sources[loser]; s != nil && (s.state == stateRead || s.state == stateGone) {
			return nil
		}
		doc, err := after.Get(id)
		if doc.Source != "" {
			clashes[clash{loser, doc.Source}]++
		}
		return err
	})
	return clashes, err
}

// shouldHaveWon reports whether the loser of a clash was not read, and comes after the winner.
func (t *tracker) shouldHaveWon(c clash) bool {
	loser, winner := t.sources[c.loser], t.sources[c.winner]
	return loser != nil && winner != nil && loser.state == stateUnchanged && loser.order > winner.order
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
