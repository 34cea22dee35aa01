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
	"slices"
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

// readSitemaps queues the pages of the sitemap at start, if it is one. Otherwise
// it takes the sitemaps that robots.txt names, or else the usual one.
func (c *crawler) readSitemaps(ctx context.Context, start *url.URL, report func(Result) bool) error {
	var sitemaps []string
	add := func(base *url.URL, link string) {
		u, onSite := c.client.resolve(base, link)
		switch {
		case !onSite || slices.Contains(sitemaps, u.String()) || !c.robots.allows(u.RequestURI()):
		case len(sitemaps) == maxSitemaps:
			c.overflow = true
		default:
			sitemaps = append(sitemaps, u.String())
		}
	}
	given := isSitemapPath(start.Path)
	if given {
		add(start, "")
	} else {
		for _, link := range c.robots.sitemaps {
			add(c.client.origin, link)
		}
	}
	guessed := !given && len(sitemaps) == 0
	if guessed {
		add(start, "/sitemap.xml")
		add(start, "sitemap.xml")
	}
	promised := 0 // the sitemaps from here on were named, so their faults are reported
	if guessed {
		promised = len(sitemaps)
	}
	for i := 0; i < len(sitemaps) && !c.overflow; i++ {
		u, _ := c.client.resolve(start, sitemaps[i])
		err := c.readSitemap(ctx, u, add)
		switch {
		case ctx.Err() != nil, errors.Is(err, ErrCutShort), err != nil && given && i == 0:
			return cmp.Or(ctx.Err(), err)
		case err != nil && i >= promised && !report(Result{URL: sitemaps[i], Omit: "unreadable sitemap: " + err.Error()}):
			return errStopped
		}
	}
	return nil
}

func (c *crawler) readSitemap(ctx context.Context, u *url.URL, addSitemap func(*url.URL, string)) error {
	r, err := c.client.getFile(ctx, u, maxSitemapSize)
	if err != nil {
		return err
	}
	if r.status != http.StatusOK {
		return errors.New(r.statusText())
	}
	return parseSitemap(r.body, func(link string, isSitemap bool) {
		if isSitemap {
			addSitemap(u, link)
		} else {
			c.follow(u, link)
		}
	})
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
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}
