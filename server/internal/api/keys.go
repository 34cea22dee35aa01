package api

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

const keyCode = "invalid_api_key_"

type keyReport struct {
	Secret string `json:"key"`
	keys.Key
}

func (a *API) reportKey(key keys.Key) keyReport {
	return keyReport{key.Secret(a.options.MasterKey), key}
}

func (a *API) listKeys(c *call) (any, error) {
	var reports []keyReport
	for _, key := range slices.Backward(a.backend.Keys()) {
		reports = append(reports, a.reportKey(key))
	}
	return pageOf(c, keyCode, reports)
}

func (a *API) findKey(uidOrSecret string) (keys.Key, error) {
	if key := a.keyWith(uidOrSecret); key != nil {
		return *key, nil
	}
	for _, key := range a.backend.Keys() {
		if strings.EqualFold(key.UID, uidOrSecret) {
			return key, nil
		}
	}
	return keys.Key{}, keys.NotFound()
}

func (a *API) getKey(c *call) (any, error) {
	key, err := a.findKey(c.r.PathValue("uidOrKey"))
	return a.reportKey(key), err
}

func (a *API) createKey(c *call) (any, error) {
	var (
		key     = keys.Key{UID: uuid.NewString()}
		expires time.Time
	)
	err := c.read(params.Set{
		"uid": &key.UID, "name": &key.Name, "description": &key.Description,
		"actions": &key.Actions, "indexes": &key.Indexes, "expiresAt": &expires,
	}, keyCode)
	if !expires.IsZero() {
		key.ExpiresAt = &expires
	}
	if err := cmp.Or(err, key.Validate(time.Now())); err != nil {
		return nil, err
	}
	uid, err := uuid.Parse(key.UID)
	if err != nil {
		return nil, problem.Invalid(keyCode+"uid", "`uid` must be a UUID: %v.", err)
	}
	key.UID, c.status = uid.String(), http.StatusCreated
	return a.changeKey(c, task.CreateKey, key)
}

func (a *API) updateKey(c *call) (any, error) {
	key, err := a.findKey(c.r.PathValue("uidOrKey"))
	if err != nil {
		return nil, err
	}
	set := params.Set{}
	for name, place := range map[string]**string{"name": &key.Name, "description": &key.Description} {
		set[name] = params.Func(func(value []byte) error {
			*place = nil // what it points to is shared
			return params.Store(place, name, value, keyCode+name)
		})
	}
	for _, name := range []string{"uid", "key", "actions", "indexes", "expiresAt", "createdAt", "updatedAt"} {
		set[name] = params.Func(func([]byte) error {
			return problem.Invalid(params.Code("immutable_api_key_", name), "A key's `%s` cannot be changed; make a new key.", name)
		})
	}
	if err := c.read(set, keyCode); err != nil {
		return nil, err
	}
	return a.changeKey(c, task.UpdateKey, key)
}

func (a *API) deleteKey(c *call) (any, error) {
	key, err := a.findKey(c.r.PathValue("uidOrKey"))
	if err == nil {
		_, err = a.changeKey(c, task.DeleteKey, key)
	}
	c.status = http.StatusNoContent
	return nil, err
}

// changeKey waits for its task, since clients expect a key to work at once.
func (a *API) changeKey(c *call, kind task.Kind, key keys.Key) (any, error) {
	const maxBytes = 64 << 10
	if len(c.body) > maxBytes {
		return nil, tooLarge(maxBytes)
	}
	entry, err := a.backend.Submit(c.ctx, task.Task{Kind: kind, Key: &key})
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(c.ctx, a.options.Timeout)
	defer cancel()
	record, err := a.backend.Wait(ctx, entry.UID)
	switch {
	case err != nil:
		return nil, problem.Unavailable("timeout", "The change to the key `%s` is saved, and takes effect after the tasks before it.", key.UID)
	case record.Error != nil && kind == task.CreateKey:
		return nil, problem.New(http.StatusConflict, record.Error.Code, "%s", record.Error.Message)
	case record.Error != nil:
		return nil, keys.NotFound()
	}
	key.CreatedAt, key.UpdatedAt = cmp.Or(key.CreatedAt, entry.EnqueuedAt), entry.EnqueuedAt
	return a.reportKey(key), nil
}
