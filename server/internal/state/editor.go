package state

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"strings"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/search"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

// An editor does what tasks ask of one index, in a batch and a copy of its note.
type editor struct {
	ctx       context.Context
	committed *nearword.Index
	batch     *nearword.Batch
	note      note
	walker    document.Walker
}

// apply returns the number of documents that were added or deleted. A fault in
// the task is a *problem.Error.
func (ed *editor) apply(e task.Entry) (documents int, err error) {
	switch e.Kind {
	case task.AddDocuments, task.MergeDocuments:
		return ed.add(e)
	case task.DeleteByID:
		return ed.deleteIDs(e.Body)
	case task.DeleteAll:
		return ed.batch.DeleteAll()
	case task.DeleteByFilter:
		if err := search.CheckFilter(&view.Index{UID: e.Index, Settings: ed.note.Settings}, e.Filter, "invalid_document_filter"); err != nil {
			return 0, err
		}
		documents, err = ed.batch.DeleteWhere(e.Filter)
		return documents, search.Refusal(err, "invalid_document_")
	case task.UpdateSettings:
		if ed.note.Settings, err = ed.note.Settings.Patch(e.Settings); err != nil {
			return 0, err
		}
	case task.CreateIndex, task.UpdateIndex:
		if err := ed.changeKey(e); err != nil {
			return 0, err
		}
	}
	return 0, ed.configure()
}

func (ed *editor) configure() error {
	engine := ed.note.Settings.Engine(ed.note.PrimaryKey)
	if err := engine.Validate(); err != nil {
		return problem.Invalid("bad_request", "Invalid settings: %v.", err)
	}
	return ed.batch.SetSettings(engine)
}

func (ed *editor) changeKey(e task.Entry) error {
	if e.PrimaryKey == "" || e.PrimaryKey == ed.note.PrimaryKey {
		return nil
	}
	_, total, err := ed.committed.List(ed.ctx, 0, 0)
	if total > 0 {
		return ed.hasKey(e)
	}
	ed.note.PrimaryKey = e.PrimaryKey
	return err
}

func (ed *editor) hasKey(e task.Entry) error {
	return problem.Invalid("index_primary_key_already_exists", "Index `%s` already has the primary key `%s`.", e.Index, ed.note.PrimaryKey)
}

func (ed *editor) add(e task.Entry) (added int, err error) {
	if err := ed.settleKey(e); err != nil {
		return 0, err
	}
	put, n := ed.batch.Add, 0
	if e.Kind == task.MergeDocuments {
		put = ed.batch.Update
	}
	for line := range bytes.Lines(e.Body) {
		n++
		doc := nearword.Document{JSON: line[:len(line)-1]}
		if doc.ID, err = ed.idOf(doc.JSON, n); err != nil {
			return 0, err
		}
		if e.SkipCreation {
			if _, err := ed.committed.Get(doc.ID); errors.Is(err, nearword.ErrNotFound) {
				continue
			} else if err != nil {
				return 0, err
			}
		}
		err := put(doc)
		if bad, ok := errors.AsType[*nearword.DocumentError](err); ok {
			return 0, problem.Invalid("invalid_document_fields", "Document %d, with the id `%.200s`: %v.", n, doc.ID, bad.Err)
		} else if err != nil {
			return 0, err
		}
		added++
	}
	return added, nil
}

func (ed *editor) idOf(object []byte, n int) (string, error) {
	id, _, err := ed.walker.FindID(object, ed.note.PrimaryKey)
	if err == nil {
		return id, nil
	}
	code := "missing_document_id"
	ed.walker.Walk(object, func(field []byte, _ document.Value) {
		if name := string(field); name == ed.note.PrimaryKey || strings.HasPrefix(name, ed.note.PrimaryKey+".") {
			code = "invalid_document_id"
		}
	})
	return "", problem.Invalid(code, "Document %d: %v. It starts %.200s", n, err, object)
}

// settleKey gives an index without a primary key the task's, or else infers one
// from its first document.
func (ed *editor) settleKey(e task.Entry) (err error) {
	switch key := &ed.note.PrimaryKey; {
	case *key != "" && e.PrimaryKey != "" && e.PrimaryKey != *key:
		return ed.hasKey(e)
	case *key != "":
		return nil
	case e.PrimaryKey != "" || len(e.Body) == 0:
		*key = e.PrimaryKey
	default:
		if *key, err = ed.inferKey(e.Body[:bytes.IndexByte(e.Body, '\n')]); err != nil {
			return err
		}
	}
	return ed.configure()
}

// inferKey takes a field with one of the usual names, or the one that ends in id.
func (ed *editor) inferKey(object []byte) (string, error) {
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

func (ed *editor) deleteIDs(lines []byte) (deleted int, err error) {
	for line := range bytes.Lines(lines) {
		var id string
		if err := json.Unmarshal(line, &id); err != nil {
			return 0, err
		}
		if id == "" { // which no document has, but which is the page of all that have none
			continue
		}
		found, err := ed.batch.Delete(id)
		if err != nil {
			return 0, err
		}
		if found {
			deleted++
		}
	}
	return deleted, nil
}
