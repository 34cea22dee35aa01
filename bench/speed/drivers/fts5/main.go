//go:build linux

// Command fts5 is the speed benchmark's driver for SQLite's FTS5.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/nearword/nearword/bench/internal/gcide"
	"github.com/nearword/nearword/bench/speed/internal/driver"
)

func main() { driver.Program{Index: index, Merge: merge, Open: open}.Main() }

func openIn(dir string) (*database, error) { return openDatabase(filepath.Join(dir, "index.db")) }

func index(documents, dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	db, err := openIn(dir)
	if err != nil {
		return err
	}
	if err := db.run(`BEGIN; CREATE VIRTUAL TABLE entries USING fts5(title, body, tokenize = 'porter unicode61')`); err != nil {
		return err
	}
	insert, err := db.compile(`INSERT INTO entries(rowid, title, body) VALUES (CAST(? AS INTEGER), ?, ?)`)
	if err != nil {
		return err
	}
	err = driver.ReadBatches(documents, 1, func(batch []gcide.Document) error {
		for _, d := range batch {
			if err := db.each(insert, nil, d.ID, d.Title, d.Body); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return errors.Join(db.run(`COMMIT`), db.check(db.close(db.handle)))
}

func merge(dir string) error {
	db, err := openIn(dir)
	if err != nil {
		return err
	}
	return errors.Join(db.run(`INSERT INTO entries(entries) VALUES ('optimize'); VACUUM`), db.check(db.close(db.handle)))
}

// A searcher's statements are compiled once. FTS5 parses its query on each run.
type searcher struct {
	db                 *database
	top, stored, count uintptr
}

func open(dir string) (driver.Searcher, string, error) {
	db, err := openIn(dir)
	if err != nil {
		return nil, "", err
	}
	// The file is mapped, as the other engines' are, and locked only once.
	s, errs := &searcher{db: db}, make([]error, 4)
	errs[0] = db.run(`PRAGMA mmap_size = 2000000000; PRAGMA locking_mode = EXCLUSIVE`)
	top := fmt.Sprintf(`SELECT rowid AS id, bm25(entries) AS score FROM entries WHERE body MATCH ? ORDER BY score LIMIT %d`, driver.Top)
	s.top, errs[1] = db.compile(top)
	s.stored, errs[2] = db.compile(`SELECT id, score, title, body FROM (` + top + `) CROSS JOIN entries ON entries.rowid = id`)
	s.count, errs[3] = db.compile(`SELECT count(*) FROM entries WHERE body MATCH ?`)
	return s, "SQLite " + db.version() + " FTS5", errors.Join(errs...)
}

// expression writes a query, which has only lower-case words, in FTS5's syntax.
func expression(kind, text string) (string, error) {
	switch kind {
	case "any", "stored":
		return strings.ReplaceAll(text, " ", " OR "), nil
	case "all":
		return text, nil
	case "phrase":
		return `"` + text + `"`, nil
	case "prefix":
		return text + "*", nil
	}
	return "", fmt.Errorf("no kind of query is called %q", kind)
}

func (s *searcher) each(statement uintptr, kind, text string, visit func()) error {
	match, err := expression(kind, text)
	if err != nil {
		return err
	}
	return s.db.each(statement, visit, match)
}

// Search steps to each row, which makes SQLite fetch its columns, but does not
// copy them into Go: that time would be ours.
func (s *searcher) Search(kind, text string) (returned int, err error) {
	statement := s.top
	if kind == "stored" {
		statement = s.stored
	}
	err = s.each(statement, kind, text, func() { returned++ })
	return returned, err
}

func (s *searcher) Count(kind, text string) (total int, err error) {
	err = s.each(s.count, kind, text, func() { total = int(s.db.columnInt(s.count, 0)) })
	return total, err
}
