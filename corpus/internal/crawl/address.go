package crawl

import (
	"errors"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
)

const maxAddress = 2048

func parseStart(address string) (*url.URL, error) {
	u, err := url.Parse(address)
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return nil, fmt.Errorf("not a URL: %w", wrapped.Err)
	}
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" {
		return nil, errors.New("not an http or https URL with a host")
	}
	return u, nil
}

// resolve returns the one spelling of the address that a link leads to, and
// whether that is on the client's origin. Every request goes through it.
func (c *client) resolve(base *url.URL, link string) (*url.URL, bool) {
	link, _, _ = strings.Cut(strings.TrimSpace(link), "#")
	link = strings.Map(func(r rune) rune { // as browsers do
		switch r {
		case '\t', '\n', '\r':
			return -1
		case '\\':
			return '/'
		}
		return r
	}, link)
	u, err := base.Parse(normalEscapes(link))
	if err != nil || u.Scheme != c.origin.Scheme || normalHost(u) != c.origin.Host {
		return nil, false
	}
	normal := *c.origin
	if u.Path != "" {
		normal.Path, normal.RawPath = u.Path, normalEscapes(u.EscapedPath())
	}
	normal.RawQuery = strings.Join(slices.DeleteFunc(strings.Split(normalEscapes(u.RawQuery), "&"), isTracking), "&")
	return &normal, true
}

// targets returns where links lead, as a memo holds them: only what may be a page
// of the site, each once, without the origin.
func (c *client) targets(base *url.URL, links []string) []string {
	var targets []string
	origin, written, found := c.origin.String(), map[string]bool{}, map[string]bool{}
	for _, link := range links {
		if anchor := strings.IndexByte(link, '#'); anchor >= 0 {
			link = link[:anchor+1] // most links differ only after it
		}
		if written[link] {
			continue
		}
		written[link] = true
		if u, ok := c.resolve(base, link); ok && mayBePage(u) {
			if target := strings.TrimPrefix(u.String(), origin); !found[target] {
				targets, found[target] = append(targets, target), true
			}
		}
	}
	return targets
}

func normalHost(u *url.URL) string {
	host := strings.TrimSuffix(strings.ToLower(u.Host), ":")
	if u.Scheme == "https" {
		return strings.TrimSuffix(host, ":443")
	}
	return strings.TrimSuffix(host, ":80")
}

func isTracking(parameter string) bool {
	return strings.HasPrefix(parameter, "utm_") || strings.HasPrefix(parameter, "gclid=") || strings.HasPrefix(parameter, "fbclid=")
}

// normalEscapes escapes what must be, in upper case, and unescapes what need not be.
func normalEscapes(s string) string {
	var out strings.Builder
	for i := 0; i < len(s); i++ {
		c := s[i]
		escape := c <= ' ' || c >= 0x7F || strings.IndexByte("%\"<>^`{|}", c) >= 0
		if c == '%' && i+2 < len(s) {
			if value, err := strconv.ParseUint(s[i+1:i+3], 16, 8); err == nil {
				c, i = byte(value), i+2
				escape = !isUnreserved(c)
			}
		}
		if escape {
			fmt.Fprintf(&out, "%%%02X", c)
		} else {
			out.WriteByte(c)
		}
	}
	return out.String()
}

func isUnreserved(c byte) bool {
	return (c|0x20)-'a' < 26 || c-'0' < 10 || strings.IndexByte("-._~", c) >= 0
}

// mayBePage reports whether u is worth a request. It is not if its name shows
// it to be something else, or if it repeats itself as a looping link does.
func mayBePage(u *url.URL) bool {
	switch strings.ToLower(path.Ext(u.Path)) {
	case ".png", ".jpg", ".jpeg", ".gif", ".webp", ".avif", ".svg", ".ico", ".css", ".woff", ".woff2", ".ttf",
		".mp3", ".mp4", ".webm", ".mov", ".zip", ".gz", ".tgz", ".bz2", ".xz", ".zst", ".exe", ".dmg", ".iso":
		return false
	}
	counts := map[string]int{}
	for folder := range strings.SplitSeq(u.Path, "/") {
		if counts[folder]++; counts[folder] > 4 {
			return false
		}
	}
	return len(u.Path)+len(u.RawQuery) <= maxAddress
}
