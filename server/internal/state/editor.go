package state

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/document"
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
	tally     *tally // of the task at hand
}

// apply returns the number of documents that were added or deleted. A fault in
// the task is a *problem.Error.
func (ed *editor) apply(e task.Entry) (documents int, err error) {
	switch e.Kind {
	case task.AddDocuments, task.MergeDocuments:
		if documents, err = ed.add(e); e.Kind == task.AddDocuments && !e.SkipCreation {
			return ed.tally.line, err // which no stored document has a say in
		}
		return ed.tally.total(ed.ctx, documents, err)
	case task.DeleteByID:
		documents, err = ed.deleteIDs(e.Body)
		return ed.tally.total(ed.ctx, documents, err)
	case task.DeleteAll:
		clear(ed.note.Fields)
		documents, err = ed.batch.DeleteAll()
		return ed.tally.everywhere().total(ed.ctx, documents, err)
	case task.DeleteByFilter:
		if err := search.CheckFilter(&view.Index{UID: e.Index, Settings: ed.note.Settings}, e.Filter, "invalid_document_filter"); err != nil {
			return 0, err
		}
		ed.batch.AllowUnknownFields() // a filterable attribute need be in no document
		documents, err = ed.batch.DeleteWhere(e.Filter)
		return ed.tally.everywhere().total(ed.ctx, documents, search.Refusal(err, "invalid_document_"))
	case task.UpdateSettings:
		if ed.note.Settings, err = ed.note.Settings.Patch(e.Settings); err != nil {
			return 0, err
		}
	case task.CreateIndex, task.UpdateIndex:
		if err := ed.changePrimaryKey(e); err != nil {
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
	ed.note.Version = ed.tally.entry.UID
	return ed.batch.SetSettings(engine)
}

func (ed *editor) add(e task.Entry) (added int, err error) {
	if err := ed.settlePrimaryKey(e); err != nil {
		return 0, err
	}
	put := ed.batch.Add
	if e.Kind == task.MergeDocuments {
		put = ed.batch.Update
	}
	for line := range bytes.Lines(e.Body) {
		ed.tally.line++
		doc := nearword.Document{JSON: line[:len(line)-1]}
		if doc.ID, err = ed.idOf(doc.JSON, ed.tally.line); err != nil {
			return 0, err
		}
		if err := ed.screen(doc); err != nil {
			return 0, ed.refuse(doc, err)
		}
		if !ed.tally.holds(doc.ID) {
			continue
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
			return 0, ed.refuse(doc, bad.Err)
		} else if err != nil {
			return 0, err
		}
		added++
	}
	return added, nil
}

// screen makes the engine's checks on every machine of a cluster, whichever has
// the document. The engine counts the fields in its segments, which differ from
// copy to copy; these are all that were ever written, and so reach the limit first.
func (ed *editor) screen(doc nearword.Document) error {
	if ed.tally.Peers == nil {
		return nil
	}
	object, err := document.Clean(doc.JSON)
	if err != nil {
		return err
	}
	if ed.note.Fields == nil {
		ed.note.Fields = document.FieldSet{}
	}
	return ed.note.Fields.Admit(&ed.walker, object)
}

func (ed *editor) refuse(doc nearword.Document, cause error) error {
	return problem.Invalid("invalid_document_fields", "Document %d, with the id `%.200s`: %v.", ed.tally.line, doc.ID, cause)
}

func (ed *editor) deleteIDs(lines []byte) (deleted int, err error) {
	for line := range bytes.Lines(lines) {
		var id string
		if err := json.Unmarshal(line, &id); err != nil {
			return 0, err
		}
		if id == "" || !ed.tally.holds(id) { // "" is no document, but the page of all that have none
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
