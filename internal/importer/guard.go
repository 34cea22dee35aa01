package importer

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/nearword/nearword/internal/readhook"
	"github.com/nearword/nearword/invertedindex"
)

// An import cannot know why something is gone. A disk that is not mounted looks
// like deleted files, and a site under maintenance looks like deleted pages. So the
// guard judges the loss instead, and stops an import in two cases:
//
//   - Something loses more than half of its documents. New documents make up for
//     lost ones, so editing, renaming and moving lose nothing.
//   - The way to what is gone is still there, but leads nowhere: an emptied folder,
//     a broken link, or a redirect to a login page.

// fewDocuments is how many documents a file or a folder may lose whatever its size,
// since people often delete most of a small folder. It does not apply to a site,
// where one wrong page can hide all the others.
const fewDocuments = 5

// checkLosses returns an error if the import would delete what looks lost by accident.
func (im *importer) checkLosses(before *invertedindex.Snapshot) error {
	if before.Len() == 0 || im.tracker.count(stateRead)+im.tracker.count(stateGone) == 0 {
		return nil
	}
	after, err := im.batch.Snapshot()
	if err != nil {
		return err
	}
	defer after.Release()
	balances, err := im.tracker.balances(before, after)
	if err != nil {
		return err
	}
	for _, r := range balances {
		if isURL(r.name) {
			err = checkSite(r, before, after)
		} else {
			err = checkFiles(r)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// refuse returns the guard's error, whose first sentence the arguments make.
func refuse(format string, args ...any) error {
	return fmt.Errorf("%s Nothing was changed. If the loss is intended, allow it with the AllowEmpty option", fmt.Sprintf(format, args...))
}

func refuseLoss(name string, b balance, cause string) error {
	if b.before == 1 {
		return refuse("%s would lose its only document: %s.", name, cause)
	}
	return refuse("%s would lose %d of its %d documents: %s.", name, b.lost(), b.before, cause)
}

func checkSite(site *rootBalance, before, after *invertedindex.Snapshot) error {
	var changed []string
	for _, s := range site.sources {
		switch {
		case s.state == stateGone && s.omitted == readhook.BehindLogin:
			return refuse("%s now redirects to a login page, and would be deleted.", s.name)
		case s.state == stateRead && s.before > 0:
			changed = append(changed, s.name)
		}
	}
	if site.losesMost() {
		return refuseLoss(site.name, site.balance, site.mainCause())
	}

	// A server may answer every URL with one notice. The crawler drops exact copies,
	// but not those that differ in their markup, as a form with a token does.
	copiesBefore, err := countCopies(before, changed)
	if err != nil {
		return err
	}
	copiesAfter, err := countCopies(after, changed)
	if err != nil {
		return err
	}
	if distinct := (balance{site.before - copiesBefore, site.after - copiesAfter}); distinct.losesMost() {
		return refuseLoss(site.name, distinct, "its pages now all have the same text, as a maintenance or login page does")
	}
	return nil
}

func checkFiles(r *rootBalance) error {
	if err := checkPaths(r); err != nil {
		return err
	}
	if r.lost() <= fewDocuments {
		if r.before > 0 && r.after == 0 && !r.hasBlankedFile() {
			return refuseLoss(r.name, r.balance, r.mainCause())
		}
		return nil
	}
	if r.losesMost() {
		return refuseLoss(r.name, r.balance, r.mainCause())
	}
	for _, s := range r.sources {
		if s.wasListed() && s.name != r.name && s.losesMost() && s.lost() > fewDocuments {
			return refuseLoss(s.name, s.balance, "it may have been cut short")
		}
	}
	return nil
}

// checkPaths looks at what is left of the path to each file that is gone.
func checkPaths(r *rootBalance) error {
	inUse := map[string]bool{} // the folders in which the reader still finds a source
	for _, s := range r.sources {
		if s.state == stateGone && !s.wasListed() {
			continue
		}
		for dir := filepath.Dir(s.name); !inUse[dir]; dir = filepath.Dir(dir) {
			inUse[dir] = true
		}
	}
	emptied := map[string]int{} // how many documents each folder has lost
	for _, s := range r.sources {
		if s.state != stateGone {
			continue
		}
		path := nearestExisting(s.name)
		if _, err := os.Stat(path); err != nil {
			return refuse("%s is a link whose target cannot be read (%v); is its disk mounted?", path, errors.Unwrap(err))
		}
		if path == s.name || inUse[path] || !isFolder(path) {
			continue
		}
		// Deleting the only document of a subfolder is an ordinary edit.
		if emptied[path] += s.before; emptied[path] > 1 || path == r.name {
			return refuse("%s has lost every file that was indexed; is its disk mounted?", path)
		}
	}
	return nil
}

// nearestExisting returns path if it exists, or else the nearest path above it that
// does. A broken link exists.
func nearestExisting(path string) string {
	for path != filepath.Dir(path) {
		if _, err := os.Lstat(path); err == nil {
			break
		}
		path = filepath.Dir(path)
	}
	return path
}

// hasBlankedFile reports whether a file in the folder was read and gave nothing.
func (r *rootBalance) hasBlankedFile() bool {
	return slices.ContainsFunc(r.sources, func(s *sourceBalance) bool {
		return s.state == stateGone && s.wasListed() && s.name != r.name
	})
}

// mainCause tells what became of most of the lost documents, with an example. Pages
// that the crawler skipped come first, since they hide the pages that they link to.
func (r *rootBalance) mainCause() string {
	anySkipped := slices.ContainsFunc(r.sources, func(s *sourceBalance) bool { return s.omitted != "" && s.lost() > 0 })
	lost, example := map[string]int{}, map[string]string{}
	main := ""
	for _, s := range r.sources {
		if s.lost() <= 0 || anySkipped && s.omitted == "" {
			continue
		}
		cause := s.cause()
		if lost[cause] == 0 {
			example[cause] = s.name
		}
		if lost[cause] += s.lost(); lost[cause] > lost[main] {
			main = cause
		}
	}
	if example[main] == r.name {
		return "it " + main
	}
	return fmt.Sprintf("for example, %s %s", example[main], main)
}

// cause tells why a source has lost documents, as the rest of a sentence about it.
func (s *sourceBalance) cause() string {
	switch {
	case s.omitted != "":
		return "is skipped (" + s.omitted + ")"
	case s.state == stateRead:
		return "gives fewer documents than before"
	case s.wasListed():
		return "gives no documents now"
	case isURL(s.name):
		return "redirects, or is in no link or sitemap of the site now"
	case isMissing(s.name):
		return "no longer exists"
	}
	return "is excluded now, or cannot be read"
}
