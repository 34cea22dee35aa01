package state

import (
	"slices"

	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

const maxKeys = 10_000 // every request is compared with all of them

func (c *catalog) changeKey(e task.Entry) error {
	key := *e.Key
	at := slices.IndexFunc(c.Keys, func(k keys.Key) bool { return k.UID == key.UID })
	c.Keys = slices.Clone(c.Keys)
	switch creating := e.Kind == task.CreateKey; {
	case creating && at >= 0:
		return problem.Invalid("api_key_already_exists", "The `uid` `%s` is that of an existing API key.", key.UID)
	case creating && len(c.Keys) >= maxKeys:
		return problem.Invalid("too_many_api_keys", "There are already %d keys, which is the limit.", maxKeys)
	case creating:
		key.CreatedAt, key.UpdatedAt = e.EnqueuedAt, e.EnqueuedAt
		c.Keys = append(c.Keys, key)
	case at < 0:
		return keys.NotFound()
	case e.Kind == task.DeleteKey:
		c.Keys = slices.Delete(c.Keys, at, at+1)
	default:
		c.Keys[at].Name, c.Keys[at].Description, c.Keys[at].UpdatedAt = key.Name, key.Description, e.EnqueuedAt
	}
	return nil
}
