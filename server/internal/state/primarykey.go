package state

import (
	"bytes"
	"strings"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/task"
)

func (ed *editor) changePrimaryKey(e task.Entry) error {
	if e.PrimaryKey == "" || e.PrimaryKey == ed.metadata.PrimaryKey {
		return nil
	}
	_, total, err := ed.committed.List(ed.ctx, 0, 0)
	if e.Kind == task.UpdateIndex {
		total, err = ed.tracker.everywhere().total(ed.ctx, total, err)
	}
	if total > 0 {
		return ed.primaryKeyExists(e)
	}
	ed.metadata.PrimaryKey = e.PrimaryKey
	return err
}

func (ed *editor) primaryKeyExists(e task.Entry) error {
	return problem.Invalid("index_primary_key_already_exists", "Index `%s` already has the primary key `%s`.", e.Index, ed.metadata.PrimaryKey)
}

func (ed *editor) idOf(object []byte, n int) (string, error) {
	id, _, err := ed.walker.FindID(object, ed.metadata.PrimaryKey)
	if err == nil {
		return id, nil
	}
	code := "missing_document_id"
	ed.walker.Walk(object, func(field []byte, _ document.Value) {
		if (settings.Patterns{ed.metadata.PrimaryKey}).Cover(string(field)) {
			code = "invalid_document_id"
		}
	})
	return "", problem.Invalid(code, "Document %d: %v. It starts %.200s", n, err, object)
}

// resolvePrimaryKey gives an index without a primary key the task's, or else infers one
// from its first document.
func (ed *editor) resolvePrimaryKey(e task.Entry) (err error) {
	switch key := &ed.metadata.PrimaryKey; {
	case *key != "" && e.PrimaryKey != "" && e.PrimaryKey != *key:
		return ed.primaryKeyExists(e)
	case *key != "":
		return nil
	case e.PrimaryKey != "" || len(e.Body) == 0:
		*key = e.PrimaryKey
	default:
		if *key, err = ed.inferPrimaryKey(e.Body[:bytes.IndexByte(e.Body, '\n')]); err != nil {
			return err
		}
	}
	return ed.configure()
}

// inferPrimaryKey takes a field with one of the usual names, or the one that ends in id.
func (ed *editor) inferPrimaryKey(object []byte) (string, error) {
	if _, field, _ := ed.walker.FindID(object, ""); field != "" {
		return field, nil
	}
	var candidates []string
	for _, m := range document.Members(object) {
		if strings.HasSuffix(strings.ToLower(m.Key), "id") {
			candidates = append(candidates, m.Key)
		}
	}
	switch len(candidates) {
	case 0:
		return "", problem.Invalid("index_primary_key_no_candidate_found", "No field of the first document has a name that ends in `id`. Name the primary key with `primaryKey`.")
	case 1:
		return candidates[0], nil
	}
	return "", problem.Invalid("index_primary_key_multiple_candidates_found", "The primary key could be any of %s. Name it with `primaryKey`.", params.List(candidates))
}
