package crawl

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/nearword/nearword/corpus/internal/page"
	"github.com/nearword/nearword/internal/readhook"
)

// An outcome is what one visit found, before the crawler has judged it.
type outcome struct {
	visit
	Result
	location    string // of a redirect
	requested   bool
	unreachable bool

	memo       *memo // set if there is a Page or a File, or the page is the Same
	directives directives
}

// fetch requests one page, and parses it unless it is as the fingerprint known
// says. It changes nothing in c.
func (c *crawler) fetch(ctx context.Context, v visit, known string) outcome {
	o := outcome{visit: v, Result: Result{URL: v.url.String(), Start: v.start}}
	switch {
	case !c.robots.allows(v.url.RequestURI()):
		o.Omit = disallowed
		return o
	case !v.start && c.Allow != nil && !c.Allow(v.url.Path):
		o.Omit = "excluded"
		return o
	}
	old := c.memos.parse(known)
	var since validators
	if old != nil && old.role == v.role() {
		since = old.validators
	}
	r, content, err := c.request(ctx, v, since)
	o.requested = true
	switch {
	case err != nil:
		o.Err, o.unreachable = err, true
	case r.status == http.StatusNotModified && since != validators{}:
		o.reuse(old, known)
		o.directives = parseDirectives(r.header)
	case r.location != "":
		o.location = r.location
		if isLoginRedirect(v.url, r.status, r.location) {
			o.Omit = readhook.BehindLogin
		}
	case isTransient(r, nil):
		o.Err, o.unreachable = fmt.Errorf("%s, after %d tries", r.statusText(), tries), true
	case r.status != http.StatusOK:
		o.refused(r, old, known)
	case content.limit(v.start) == 0:
		o.Omit = "not a page"
	case r.truncated:
		o.Omit, o.unreachable = fmt.Sprintf("larger than the limit of %d MiB", content.limit(v.start)>>20), true
	default:
		if o.describe(r, content); old != nil && old.digest == o.memo.digest && old.kind == o.memo.kind && old.role == o.memo.role {
			o.reuse(old, known)
		} else {
			c.parse(&o, r.body, content)
		}
	}
	return o
}

// request gets a page, or a 304 if the server vouches that it is as it was.
func (c *crawler) request(ctx context.Context, v visit, since validators) (r *response, content contentType, err error) {
	limit := func(h http.Header) int64 {
		content = parseContentType(h.Get("Content-Type"), v.url.Path)
		return content.limit(v.start)
	}
	r, err = c.client.get(ctx, v.url, since, limit)
	if err == nil && r.status == http.StatusNotModified && since.contradicted(r.header) {
		r, err = c.client.get(ctx, v.url, validators{}, limit)
	}
	if err == nil && content.format == "" && content.vague && strings.HasPrefix(http.DetectContentType(r.body), "text/html") {
		content.format = "html"
	}
	return r, content, err
}

// reuse takes the page to be as an earlier crawl found it.
func (o *outcome) reuse(old *memo, fingerprint string) {
	o.memo, o.Same, o.Fingerprint = old, true, fingerprint
}

// refused takes a status that brings no page. Unless that says the page is gone, a
// known one stands as it was, links and all, so that what lies behind it is kept too.
func (o *outcome) refused(r *response, old *memo, known string) {
	o.unreachable = true
	switch {
	case r.isGone() || known == "" || o.start:
		o.Omit = r.statusText()
	case old == nil:
		o.Err = errors.New(r.statusText())
	default:
		o.reuse(old, known)
		o.Refusal = r.statusText()
	}
}

// describe notes what can be said of a response without parsing it.
func (o *outcome) describe(r *response, content contentType) {
	sum := sha256.Sum256(r.body)
	o.Size, o.directives = len(r.body), parseDirectives(r.header)
	o.memo = &memo{digest: digest(sum[:]), role: o.role(), kind: content.kind()}
	if o.directives == (directives{}) { // a 304 need not repeat them, so it would not show whether they still hold
		o.memo.validators = trustedValidators(r.header)
	}
}

func (c *crawler) parse(o *outcome, body []byte, content contentType) {
	if content.format != "html" {
		o.File = &File{Body: body, Format: content.format, Encoding: content.encoding}
		return
	}
	opts := c.HTML
	opts.Links, opts.Encoding = true, cmp.Or(opts.Encoding, content.encoding)
	if o.Page, o.Err = page.HTML(body, opts); o.Err != nil {
		o.memo = nil
		return
	}
	o.Omit, o.memo.base, o.memo.canonical = o.Page.Omit, o.Page.Base, o.Page.Canonical
	o.memo.links, o.Page.Links = c.client.targets(o.base(), o.Page.Links), nil
}

// base returns the address that the page's links are relative to.
func (o *outcome) base() *url.URL {
	if declared, err := o.url.Parse(o.memo.base); err == nil {
		return declared
	}
	return o.url
}
