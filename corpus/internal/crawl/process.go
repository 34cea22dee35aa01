package crawl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// process follows the links of an outcome and decides whether its page is indexed.
func (c *crawler) process(o *outcome) error {
	switch {
	case o.location != "":
		return c.redirect(o)
	case errors.Is(o.Err, ErrCutShort):
		return o.Err
	case o.start && o.unreachable:
		return cmp.Or(o.Err, errors.New(o.Omit))
	case o.requested:
		c.fetched++
	}
	if o.memo == nil {
		return nil
	}
	c.oneFile = c.oneFile || o.start && !isHTMLKind(o.memo.kind)
	if !o.directives.noFollow {
		c.followTargets(o.memo.links)
	}
	if !c.admit(o) {
		o.Page, o.File, o.Same = nil, nil, false
	} else if !o.Same {
		o.Fingerprint = c.memos.fingerprint(o.memo)
	}
	return nil
}

func (c *crawler) followTargets(targets []string) {
	address := []byte(c.client.origin.String())
	origin := len(address)
	for _, target := range targets {
		if address = append(address[:origin], target...); !c.seen[string(address)] {
			c.follow(c.client.origin, string(address))
		}
	}
}

// admit reports whether a page is indexed under its address. If not, it is
// omitted, or set aside until the fate of its canonical page is known.
func (c *crawler) admit(o *outcome) bool {
	named := cmp.Or(o.memo.canonical, o.directives.canonical)
	canonical, onSite := c.client.resolve(o.base(), named)
	switch {
	case o.directives.noIndex:
		o.Omit = "marked noindex"
	case o.Omit != "":
	case named != "" && onSite && !o.final && !c.oneFile && canonical.String() != o.URL:
		c.enqueue(visit{url: canonical})
		c.aliases = append(c.aliases, alias{o.url, canonical.String()})
	case c.digests[o.memo.digest]:
		o.Omit, c.indexed[o.URL] = duplicate, true
	default:
		c.digests[o.memo.digest], c.indexed[o.URL] = true, true
		return true
	}
	return false
}

const duplicate = "a copy of another page"

func (c *crawler) redirect(o *outcome) error {
	const endless = "redirects without end"
	via := append(o.via, o.URL)
	target, onSite := c.client.resolve(o.url, o.location)
	switch {
	case !onSite && o.start:
		return fmt.Errorf("it redirects to %q, which is another site; index that address if you mean it", o.location)
	case !onSite:
		o.Omit = cmp.Or(o.Omit, "redirects to another site")
	case len(via) <= maxRedirects && !slices.Contains(via, target.String()):
		c.enqueue(visit{url: target, via: via, start: o.start})
	case o.start:
		return errors.New(endless)
	default:
		o.Omit = endless
	}
	return nil
}

// resolveAliases queues again each alias whose canonical page did not turn up.
func (c *crawler) resolveAliases(report func(Result) bool) error {
	for _, a := range c.aliases {
		if !c.indexed[a.canonical] {
			c.fetched--
			c.queue = append(c.queue, visit{url: a.url, final: true})
		} else if !report(Result{URL: a.url.String(), Omit: duplicate}) {
			return errStopped
		}
	}
	return nil
}
