package api

import (
	"cmp"
	"encoding/json"
	"net/http"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/payload"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/search"
	"github.com/nearword/nearword/server/internal/task"
)

func (a *API) addDocuments(c *call) (_ any, err error) {
	t, delimiter := task.Task{Kind: task.AddDocuments}, ""
	if c.r.Method == http.MethodPut {
		t.Kind = task.MergeDocuments
	}
	set := params.Set{"primaryKey": &t.PrimaryKey, "csvDelimiter": &delimiter, "skipCreation": &t.SkipCreation, "customMetadata": &t.Metadata}
	switch err = c.query(set, documentCode); {
	case err != nil:
	case c.mediaType == "text/csv":
		t.Body, t.Lines, err = payload.CSV(c.body, delimiter, 2*a.options.MaxBody)
	case delimiter != "":
		err = problem.New(http.StatusUnsupportedMediaType, "invalid_content_type", "`csvDelimiter` needs the Content-Type `text/csv`, not `%s`.", c.mediaType)
	default:
		t.Body, t.Lines, err = payload.JSON(c.body)
	}
	if c.body = nil; err != nil {
		return nil, err
	}
	return a.submit(c, t)
}

// submitDeletion submits a task unless there was a fault in making it.
func (a *API) submitDeletion(c *call, t task.Task, err error) (any, error) {
	if err := cmp.Or(err, c.query(params.Set{"customMetadata": &t.Metadata}, documentCode)); err != nil {
		return nil, err
	}
	return a.submit(c, t)
}

func (a *API) deleteDocument(c *call) (_ any, err error) {
	id := c.r.PathValue("id")
	if id == "" {
		err = problem.Invalid("invalid_document_id", "The id is empty. To delete every document, leave out the last slash.")
	}
	return a.submitDeletion(c, task.Task{Kind: task.DeleteByID, Body: payload.AppendID(nil, id), Lines: 1}, err)
}

func (a *API) deleteBatch(c *call) (any, error) {
	lines, n, err := payload.IDs(c.body)
	return a.submitDeletion(c, task.Task{Kind: task.DeleteByID, Body: lines, Lines: n}, err)
}

func (a *API) deleteByFilter(c *call) (any, error) {
	var filter json.RawMessage
	if err := c.read(params.Set{"filter": &filter}, documentCode); err != nil {
		return nil, err
	}
	if filter == nil {
		return nil, params.Missing("missing_document_filter", "filter")
	}
	parsed, err := search.ParseFilter(filter, documentCode+"filter")
	if err != nil {
		return nil, err
	}
	if parsed.String() == "" {
		err = problem.Invalid(documentCode+"filter", "The filter is empty.")
	}
	return a.submitDeletion(c, task.Task{Kind: task.DeleteByFilter, Filter: parsed.String()}, err)
}

func (a *API) deleteAll(c *call) (any, error) {
	return a.submitDeletion(c, task.Task{Kind: task.DeleteAll}, nil)
}
