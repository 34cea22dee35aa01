package state

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/search"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

// An editor does what tasks ask of one index, in a batch and a copy of its metadata.
type editor struct {
	ctx       context.Context
	committed *nearword.Index
	batch     *nearword.Batch
	metadata  commitMetadata
	walker    document.Walker
	tracker   *tracker // of the task at hand
}

// heavyBytes is the size from which a document or a body may be too much for a machine.
const heavyBytes = 1 << 20

// isPlainAddition reports whether a task adds documents with an outcome that every
// shard can reach alone. No stored document may have a say in it, and it may have no
// heavy document, which only the shard that indexes it can judge.
func isPlainAddition(e task.Entry) bool {
	if e.Kind != task.AddDocuments || e.SkipCreation {
		return false
	}
	for line := range bytes.Lines(e.Body) {
		if len(line) > heavyBytes && e.NeedsDecision {
			return false
		}
	}
	return true
}

// apply returns the number of documents that were added or deleted. An error in
// the task itself is a *problem.Error.
func (ed *editor) apply(e task.Entry) (documents int, err error) {
	switch e.Kind {
	case task.AddDocuments, task.MergeDocuments:
		documents, err = ed.add(e)
		if err == nil && ed.tracker.decides(e) && len(e.Body) > heavyBytes {
			err = ed.batch.Flush() // the hard part, before this shard says that it succeeded
		}
		if isPlainAddition(e) {
			return ed.tracker.line, err
		}
		return ed.tracker.total(ed.ctx, documents, err)
	case task.DeleteByID:
		documents, err = ed.deleteIDs(e.Body)
		return ed.tracker.total(ed.ctx, documents, err)
	case task.DeleteAll:
		clear(ed.metadata.Fields)
		documents, err = ed.batch.DeleteAll()
		return ed.tracker.everywhere().total(ed.ctx, documents, err)
	case task.DeleteByFilter:
		if err := search.CheckFilter(&view.Index{UID: e.Index, Settings: ed.metadata.Settings}, e.Filter, "invalid_document_filter"); err != nil {
			return 0, err
		}
		ed.batch.AllowUnknownFields() // a filterable attribute need be in no document
		documents, err = ed.batch.DeleteWhere(e.Filter)
		return ed.tracker.everywhere().total(ed.ctx, documents, search.Refusal(err, "invalid_document_"))
	case task.UpdateSettings:
		if ed.metadata.Settings, err = ed.metadata.Settings.Patch(e.Settings); err != nil {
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
	engine := ed.metadata.Settings.Engine(ed.metadata.PrimaryKey)
	if err := engine.Validate(); err != nil {
		return problem.Invalid("bad_request", "Invalid settings: %v.", err)
	}
	ed.metadata.Version = ed.tracker.entry.UID
	return ed.batch.SetSettings(engine)
}

func (ed *editor) add(e task.Entry) (added int, err error) {
	if err := ed.resolvePrimaryKey(e); err != nil {
		return 0, err
	}
	put := ed.batch.Add
	if e.Kind == task.MergeDocuments {
		put = ed.batch.Update
	}
	for line := range bytes.Lines(e.Body) {
		ed.tracker.line++
		doc := nearword.Document{JSON: line[:len(line)-1]}
		if doc.ID, err = ed.idOf(doc.JSON, ed.tracker.line); err != nil {
			return 0, err
		}
		if err := ed.validate(doc); err != nil {
			return 0, ed.refuse(doc, err)
		}
		if !ed.tracker.holds(doc.ID) {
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

// validate makes the engine's checks on every machine of a cluster, whichever has
// the document. The engine counts the fields in its segments, which differ from
// replica to replica. This counts all that were ever written, so its limit comes first.
func (ed *editor) validate(doc nearword.Document) error {
	if ed.tracker.Peers == nil {
		return nil
	}
	object, err := document.Clean(doc.JSON)
	if err != nil {
		return err
	}
	if err := segment.CheckLimits(object); err != nil {
		return err
	}
	if ed.metadata.Fields == nil {
		ed.metadata.Fields = document.FieldSet{}
	}
	return ed.metadata.Fields.Admit(&ed.walker, object)
}

func (ed *editor) refuse(doc nearword.Document, cause error) error {
	return problem.Invalid("invalid_document_fields", "Document %d, with the id `%.200s`: %v.", ed.tracker.line, doc.ID, cause)
}

func (ed *editor) deleteIDs(lines []byte) (deleted int, err error) {
	for line := range bytes.Lines(lines) {
		var id string
		if err := json.Unmarshal(line, &id); err != nil {
			return 0, err
		}
		if id == "" || !ed.tracker.holds(id) { // "" is no document, but the page of all that have none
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
