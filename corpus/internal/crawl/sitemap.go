package crawl

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/nearword/nearword/internal/textfile"
)

const (
	maxSitemapSize = 50 << 20 // the protocol's own limit
	maxSitemaps    = 1000
)

func isSitemapPath(path string) bool {
	return strings.HasSuffix(strings.TrimSuffix(path, ".gz"), ".xml")
}

// A sitemapQueue holds the sitemaps met so far, read or not.
type sitemapQueue struct {
	*crawler
	urls []*url.URL
	met  map[string]bool
}

func (q *sitemapQueue) add(base *url.URL, link string) {
	u, onSite := q.client.resolve(base, link)
	switch {
	case !onSite || q.met[u.String()] || !q.robots.allows(u.RequestURI()):
	case len(q.urls) == maxSitemaps:
		q.overflow = true
	default:
		q.urls, q.met[u.String()] = append(q.urls, u), true
	}
}

// readSitemaps queues the pages of the sitemap at start, if it is one. Otherwise
// it takes the sitemaps that robots.txt names, or else the usual one.
func (c *crawler) readSitemaps(ctx context.Context, start *url.URL, report func(Result) bool) error {
	q := sitemapQueue{crawler: c, met: map[string]bool{}}
	given := isSitemapPath(start.Path)
	if given {
		if q.add(start, ""); len(q.urls) == 0 {
			return errors.New(disallowed)
		}
	} else {
		for _, link := range c.robots.sitemaps {
			q.add(c.client.origin, link)
		}
	}
	guesses := 0
	if len(q.urls) == 0 {
		q.add(start, "/sitemap.xml")
		q.add(start, "sitemap.xml")
		guesses = len(q.urls)
	}
	for i := 0; i < len(q.urls) && !c.overflow; i++ {
		r, transient := q.read(ctx, q.urls[i])
		switch {
		case ctx.Err() != nil, errors.Is(r.Err, ErrCutShort):
			return cmp.Or(ctx.Err(), r.Err)
		case !r.isSet() || i < guesses && !transient:
		case given && i == 0:
			return cmp.Or(r.Err, errors.New(r.Omit))
		case !report(r):
			return errStopped
		}
	}
	return nil
}

// read queues what a sitemap lists. The Result is set if it could not, and transient
// says that the failure may be temporary: then even a guessed sitemap may be there.
func (q *sitemapQueue) read(ctx context.Context, u *url.URL) (result Result, transient bool) {
	result.URL = u.String()
	r, err := q.client.getFile(ctx, u, maxSitemapSize)
	switch {
	case err != nil:
		result.Err = err
	case isTransient(r, nil), r.status == http.StatusUnauthorized, r.status == http.StatusForbidden:
		result.Err = errors.New(r.statusText())
	case r.status != http.StatusOK:
		result.Omit = r.statusText()
	default:
		result.Err = parseSitemap(r.body, func(link string, isSitemap bool) {
			if isSitemap {
				q.add(u, link)
			} else {
				q.follow(u, link)
			}
		})
	}
	return result, err == nil && isTransient(r, nil)
}

// parseSitemap reads a sitemap or an index of them, in XML or as a list of
// addresses, compressed or not.
func parseSitemap(data []byte, found func(link string, isSitemap bool)) error {
	r, err := textfile.NewReader(bytes.NewReader(data), textfile.Options{})
	if err != nil {
		return err
	}
	defer r.Close()
	text, err := io.ReadAll(io.LimitReader(r, maxSitemapSize+1))
	switch text = bytes.TrimSpace(text); {
	case err != nil:
		return err
	case len(text) > maxSitemapSize:
		return fmt.Errorf("larger than the limit of %d MiB", maxSitemapSize>>20)
	case bytes.HasPrefix(text, []byte("http")):
		for link := range bytes.FieldsSeq(text) {
			found(string(link), false)
		}
		return nil
	}
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.Strict = false // many leave & unescaped
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var entry, element string
	for {
		token, err := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			if element = token.Name.Local; element == "url" || element == "sitemap" {
				entry = element
			}
		case xml.EndElement:
			element = ""
		case xml.CharData:
			if link := string(bytes.TrimSpace(token)); element == "loc" && link != "" {
				found(link, entry == "sitemap")
			}
		}
		if err == io.EOF && entry == "" && !bytes.Contains(text, []byte("urlset")) {
			return errors.New("not a sitemap; to index an XML file, download it")
		} else if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}
