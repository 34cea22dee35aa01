package crawl

import (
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
}

// fetch requests and parses one page. It changes nothing in c.
func (c *crawler) fetch(ctx context.Context, v visit) outcome {
	o := outcome{visit: v, Result: Result{URL: v.url.String()}}
	switch {
	case !c.robots.allows(v.url.RequestURI()):
		o.Omit = "disallowed by robots.txt"
		return o
	case !v.start && c.Allow != nil && !c.Allow(v.url.Path):
		o.Omit = "excluded"
		return o
	}
	var parse Parser
	r, err := c.client.get(ctx, v.url, func(h http.Header) int64 {
		if parse = c.Parser(h.Get("Content-Type"), v.url.Path); parse == nil {
			return 0
		}
		return page.MaxSize
	})
	o.requested = true
	switch {
	case err != nil:
		o.Err, o.unreachable = err, true
	case r.location != "":
		o.location = r.location
	case r.status >= 500 || r.status == http.StatusTooManyRequests:
		o.Err, o.unreachable = fmt.Errorf("%s, after %d tries", r.statusText(), tries), true
	case r.status != http.StatusOK:
		o.Omit, o.unreachable = r.statusText(), true
	case parse == nil:
		o.Omit = "not a page"
	case r.truncated:
		o.Omit = fmt.Sprintf("larger than the limit of %d MiB", page.MaxSize>>20)
	default:
		o.Digest = sha256.Sum256(r.body)
		if o.Page, o.Err = parse(ctx, r.body); o.Err == nil {
			applyHeaders(o.Page, r.header)
		}
	}
	return o
}

// applyHeaders applies the headers that stand for a page's meta and link elements.
func applyHeaders(p *page.Page, header http.Header) {
	for _, rules := range header.Values("X-Robots-Tag") {
		forUs := true
		for rule := range strings.SplitSeq(strings.ToLower(rules), ",") {
			if name, rest, ok := strings.Cut(rule, ":"); ok && !strings.Contains(name, "max-") && !strings.Contains(name, "_after") {
				forUs, rule = strings.TrimSpace(name) == agent, rest
			}
			rule = strings.TrimSpace(rule)
			if forUs && (rule == "noindex" || rule == "none") {
				p.Omit = "marked noindex"
			}
			if forUs && (rule == "nofollow" || rule == "none") {
				p.Links = nil
			}
		}
	}
	for link := range strings.SplitSeq(strings.Join(header.Values("Link"), ","), "<") {
		target, params, _ := strings.Cut(link, ">")
		if p.Canonical == "" && strings.Contains(strings.ReplaceAll(params, `"`, ""), "rel=canonical") {
			p.Canonical = target
		}
	}
}
