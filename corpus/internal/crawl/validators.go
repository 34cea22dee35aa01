package crawl

import (
	"net/http"
	"strings"
	"time"
)

// minStampAge is how old a time of modification must be to vouch for a page. Stamps
// count whole seconds, or pairs of them, so a younger page can change and keep its stamp.
const minStampAge = 2 * time.Second

// validators are the ETag and Last-Modified of a page. Either may be empty.
type validators struct{ etag, modified string }

// trustedValidators returns those of a response, unless the page could change
// while they stay the same. Servers often make the ETag from the stamp, so a
// doubtful stamp rules out both.
func trustedValidators(header http.Header) validators {
	v := validators{header.Get("ETag"), header.Get("Last-Modified")}
	if v.modified == "" {
		return v
	}
	modified, modifiedErr := http.ParseTime(v.modified)
	now, nowErr := http.ParseTime(header.Get("Date"))
	fixed := modified.Year() <= 1980 // reproducible builds stamp every file with 1970 or 1980
	if modifiedErr != nil || nowErr != nil || fixed || now.Sub(modified) < minStampAge {
		return validators{}
	}
	return v
}

// ask makes a request conditional. The stamp is left out beside an ETag, so that
// no server goes by the weaker of the two.
func (v validators) ask(header http.Header) {
	if v.etag != "" {
		header.Set("If-None-Match", v.etag)
	} else if v.modified != "" {
		header.Set("If-Modified-Since", v.modified)
	}
}

// contradicted reports whether a 304 describes another version than v does. A
// server says "not modified since" of a page that was put back to an older one too.
func (v validators) contradicted(header http.Header) bool {
	if v.etag != "" {
		etag := header.Get("ETag")
		return etag != "" && strings.TrimPrefix(etag, "W/") != strings.TrimPrefix(v.etag, "W/")
	}
	modified := header.Get("Last-Modified")
	return modified != "" && modified != v.modified
}
