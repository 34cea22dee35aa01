package importer

import (
	"crypto/sha256"
	"encoding/hex"
	"net/url"
	"path/filepath"
	"strings"
)

// A root is a file, folder or site that the user named.
type root struct {
	name  string // its absolute path, or the URL given
	owner string // the hash that marks its documents
}

// roots holds the roots of one import, by absolute path or by site.
type roots map[string]*root

func newRoots(paths []string) roots {
	all := roots{}
	for _, path := range paths {
		key, name := siteOf(path), withoutUser(path)
		if key == "" {
			abs, err := filepath.Abs(path)
			if err != nil || path == "-" {
				continue // the reader will say what is wrong with it
			}
			key, name = abs, abs
		}
		identity := name
		if earlier := all[key]; earlier != nil {
			identity += " " + earlier.owner // several URLs of one site own it together
		}
		all[key] = &root{name: name, owner: hash(strings.TrimSuffix(identity, "/"))}
	}
	return all
}

// of returns the nearest root above a source, or nil.
func (all roots) of(source string) *root {
	if site := siteOf(source); site != "" {
		return all[site]
	}
	for path := source; ; path = filepath.Dir(path) {
		if r := all[path]; r != nil || path == filepath.Dir(path) {
			return r
		}
	}
}

// prefix returns what all of the root's sources start with. For a site that says
// little, since its pages may have moved to https.
func (r *root) prefix() string {
	if isURL(r.name) {
		return "http"
	}
	return r.name
}

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:6])
}

func isURL(path string) bool { return siteOf(path) != "" }

// siteOf returns the site of a URL, whatever its scheme, or "" for a path.
func siteOf(path string) string {
	u, err := url.Parse(path)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" {
		return ""
	}
	host := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(u.Host), ":80"), ":443")
	return "http://" + strings.TrimPrefix(host, "www.")
}

// withoutUser takes a name and password out of a URL. The site is the same when
// they change, and not even their hash is to be stored.
func withoutUser(path string) string {
	u, err := url.Parse(path)
	if err != nil || u.User == nil {
		return path
	}
	u.User = nil
	return u.String()
}
