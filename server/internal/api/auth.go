package api

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/view"
)

// authorize finds the request's key, and checks that it has an action.
func (a *API) authorize(c *call, action string) error {
	if a.options.MasterKey == "" && strings.HasPrefix(action, "keys.") {
		return problem.New(http.StatusUnauthorized, "missing_master_key", "Keys need a master key: start the server with --master-key.")
	}
	if a.options.MasterKey == "" || action == "" {
		return nil
	}
	scheme, secret, _ := strings.Cut(c.r.Header.Get("Authorization"), " ")
	if secret = strings.TrimSpace(secret); secret == "" || !strings.EqualFold(scheme, "Bearer") {
		return problem.New(http.StatusUnauthorized, "missing_authorization_header", "The Authorization header is missing. It must be `Bearer KEY`.")
	}
	if equal(digestOf(secret), digestOf(a.options.MasterKey)) {
		return nil
	}
	switch c.key = a.keyWith(secret); {
	case c.key == nil && strings.Count(secret, ".") == 2:
		return forbidden("The provided API key is invalid. Tenant tokens are not supported.")
	case c.key == nil:
		return forbidden("The provided API key is invalid.")
	case c.key.Expired(time.Now()):
		return forbidden("The provided API key has expired.")
	case !c.key.Allows(action):
		return forbidden("The provided API key does not have the action `%s`.", action)
	}
	return nil
}

func forbidden(format string, args ...any) error {
	return problem.New(http.StatusForbidden, "invalid_api_key", format, args...)
}

// reach checks that uid can name an index, and that the request's key is for it.
func (c *call) reach(uid string) error {
	if err := view.CheckUID(uid); err != nil {
		return err
	}
	if !c.reaches(uid) {
		return forbidden("The provided API key is not for the index `%s`.", uid)
	}
	return nil
}

func (c *call) reaches(uid string) bool { return c.key == nil || c.key.Reaches(uid) }

// reachAll checks that the request's key is for every index, whatever its name.
func (c *call) reachAll() error {
	if !c.reaches("") {
		return forbidden("The provided API key must be for all indexes, with `*`.")
	}
	return nil
}

// Secrets are compared by their digests, so that not even a length shows.
type digest [sha256.Size]byte

func digestOf(secret string) digest { return sha256.Sum256([]byte(secret)) }
func equal(a, b digest) bool        { return subtle.ConstantTimeCompare(a[:], b[:]) == 1 }

// A keyring has the digests of the list of keys that was last seen.
type keyring = atomic.Pointer[digests]

type digests struct {
	keys []keys.Key
	of   []digest
}

// keyWith returns the key with a secret. It takes as long whichever that is.
func (a *API) keyWith(secret string) (found *keys.Key) {
	all, ring := a.backend.Keys(), a.keyring.Load()
	if ring == nil || len(ring.keys) != len(all) || len(all) > 0 && &ring.keys[0] != &all[0] {
		ring = &digests{keys: all}
		for _, key := range all {
			ring.of = append(ring.of, digestOf(key.Secret(a.options.MasterKey)))
		}
		a.keyring.Store(ring)
	}
	sent := digestOf(secret)
	for i := range all {
		if equal(sent, ring.of[i]) {
			found = &all[i]
		}
	}
	return found
}
