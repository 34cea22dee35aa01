package crawl

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"strings"

	"github.com/nearword/nearword/corpus/internal/page"
)

// An outcome is what one visit found, before the crawler has judged it.
type outcome struct {
	visit
	Result
	location    string // of a redirect
	requested   bool
	unreachable bool

	read            bool // there is a Page or a File, which says this of itself:
	base, canonical string
	links           []string
}

// fetch requests and parses one page. It changes nothing in c.
func (c *crawler) fetch(ctx context.Context, v visit) outcome {
	o := outcome{visit: v, Result: Result{URL: v.url.String(), Start: v.start}}
	switch {
	case !c.robots.allows(v.url.RequestURI()):
		o.Omit = disallowed
		return o
	case !v.start && c.Allow != nil && !c.Allow(v.url.Path):
		o.Omit = "excluded"
		return o
	}
	var content contentType
	r, err := c.client.get(ctx, v.url, func(h http.Header) int64 {
		content = parseContentType(h.Get("Content-Type"), v.url.Path)
		return content.limit(v.start)
	})
	o.requested = true
	switch {
	case err != nil:
		o.Err, o.unreachable = err, true
	case r.location != "":
		o.location = r.location
	case mayPass(r, nil):
		o.Err, o.unreachable = fmt.Errorf("%s, after %d tries", r.statusText(), tries), true
	case r.status != http.StatusOK:
		o.Omit, o.unreachable = r.statusText(), true
	case content.limit(v.start) == 0:
		o.Omit = "not a page"
	case r.truncated:
		o.Omit, o.unreachable = fmt.Sprintf("larger than the limit of %d MiB", content.limit(v.start)>>20), true
	default:
		o.take(r, content, c.HTML)
	}
	return o
}

func (o *outcome) take(r *response, content contentType, opts page.HTMLOptions) {
	o.Size, o.Digest = len(r.body), sha256.Sum256(r.body)
	if content.format == "" && strings.HasPrefix(http.DetectContentType(r.body), "text/html") && content.vague {
		content.format = "html"
	}
	if content.format == "html" {
		opts.Links, opts.Encoding = true, cmp.Or(opts.Encoding, content.encoding)
		if o.Page, o.Err = page.HTML(r.body, opts); o.Err != nil {
			return
		}
		o.Omit, o.base, o.canonical, o.links = o.Page.Omit, o.Page.Base, o.Page.Canonical, o.Page.Links
		o.Page.Links = nil
	} else {
		o.File = &File{Body: r.body, Format: content.format, Encoding: content.encoding}
	}
	o.read = true
	o.applyHeaders(r.header)
}

// applyHeaders applies the headers that stand for a page's meta and link elements.
func (o *outcome) applyHeaders(header http.Header) {
	for _, rules := range header.Values("X-Robots-Tag") {
		forUs := true
		for rule := range strings.SplitSeq(strings.ToLower(rules), ",") {
			if name, rest, ok := strings.Cut(rule, ":"); ok && !strings.Contains(name, "max-") && !strings.Contains(name, "_after") {
				forUs, rule = strings.TrimSpace(name) == agent, rest
			}
			rule = strings.TrimSpace(rule)
			if forUs && (rule == "noindex" || rule == "none") {
				o.Omit = "marked noindex"
			}
			if forUs && (rule == "nofollow" || rule == "none") {
				o.links = nil
			}
		}
	}
	for link := range strings.SplitSeq(strings.Join(header.Values("Link"), ","), "<") {
		target, params, _ := strings.Cut(link, ">")
		if o.canonical == "" && strings.Contains(strings.ReplaceAll(params, `"`, ""), "rel=canonical") {
			o.canonical = target
		}
	}
}
