// Package keys describes what the holder of an API key may do.
//
// A key's secret is stored nowhere. It is the HMAC-SHA256 of its uid under the
// master key, as in Meilisearch, so a new master key changes every secret.
package keys

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
	"time"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/view"
)

// A Key is an API key without its secret.
type Key struct {
	UID         string     `json:"uid"`
	Name        *string    `json:"name"`
	Description *string    `json:"description"`
	Actions     []string   `json:"actions"`
	Indexes     []string   `json:"indexes"`
	ExpiresAt   *time.Time `json:"expiresAt"`
	CreatedAt   time.Time  `json:"createdAt"`
	UpdatedAt   time.Time  `json:"updatedAt"`
}

// Defaults returns the keys that every server starts with. Their uids are fixed,
// so that servers with one master key agree on them.
func Defaults() []Key {
	always, all := time.Unix(0, 0).UTC(), []string{"*"}
	return []Key{
		{
			UID: "00000000-0000-4000-8000-000000000001", Name: new("Default Admin API Key"),
			Description: new("Allows everything but managing keys. Keep it out of web pages."),
			Actions:     all, Indexes: all, CreatedAt: always, UpdatedAt: always,
		},
		{
			UID: "00000000-0000-4000-8000-000000000002", Name: new("Default Search API Key"),
			Description: new("Allows searching, and can be put in a web page."),
			Actions:     []string{"search"}, Indexes: all, CreatedAt: always, UpdatedAt: always,
		},
	}
}

// Secret returns what a client sends for the key.
func (k Key) Secret(masterKey string) string {
	mac := hmac.New(sha256.New, []byte(masterKey))
	mac.Write([]byte(k.UID))
	return hex.EncodeToString(mac.Sum(nil))
}

// Allows reports whether the key has an action. The wildcards `*` and `*.get` do not
// cover the actions on keys, since those let the holder read or make any other key.
func (k Key) Allows(action string) bool {
	group, verb, _ := strings.Cut(action, ".")
	return slices.ContainsFunc(k.Actions, func(held string) bool {
		return held == action || held == group+".*" || group != "keys" && (held == "*" || held == "*.get" && (verb == "get" || verb == ""))
	})
}

// Reaches reports whether the key is for an index.
func (k Key) Reaches(uid string) bool {
	return slices.ContainsFunc(k.Indexes, func(pattern string) bool {
		prefix, wild := strings.CutSuffix(pattern, "*")
		return pattern == uid || wild && strings.HasPrefix(uid, prefix)
	})
}

// Expired reports whether the key has run out.
func (k Key) Expired(now time.Time) bool { return k.ExpiresAt != nil && !now.Before(*k.ExpiresAt) }

// Validate reports what is wrong with a new key.
func (k Key) Validate(now time.Time) error {
	actions := strings.Fields(`* *.get search version documents.* documents.add documents.get documents.delete
		indexes.* indexes.create indexes.get indexes.update indexes.delete indexes.swap
		tasks.* tasks.get tasks.cancel tasks.delete settings.* settings.get settings.update stats.* stats.get
		metrics.* metrics.get snapshots.* snapshots.create dumps.* dumps.create keys.* keys.create keys.get keys.update keys.delete`)
	switch {
	case k.Actions == nil:
		return params.Missing("missing_api_key_actions", "actions")
	case k.Indexes == nil:
		return params.Missing("missing_api_key_indexes", "indexes")
	case k.Expired(now):
		return problem.Invalid("invalid_api_key_expires_at", "`expiresAt` is %s, which is not in the future.", k.ExpiresAt.Format(time.RFC3339))
	}
	for _, action := range k.Actions {
		if !slices.Contains(actions, action) {
			return problem.Invalid("invalid_api_key_actions", "Unknown action `%.60s`: expected one of %s.", action, params.List(actions))
		}
	}
	for _, pattern := range k.Indexes {
		if pattern != "*" && view.CheckUID(strings.TrimSuffix(pattern, "*")) != nil {
			return problem.Invalid("invalid_api_key_indexes", "`%.80s` is neither an index uid nor the start of one followed by `*`.", pattern)
		}
	}
	return nil
}

// NotFound is the error for a key that does not exist. It does not repeat what
// was asked for, which may be a secret.
func NotFound() *problem.Error { return problem.NotFound("api_key_not_found", "API key not found.") }
