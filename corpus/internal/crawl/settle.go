package crawl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// settle takes the links of an outcome and decides whether its page is indexed.
func (c *crawler) settle(o *outcome) error {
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
	if !o.read {
		return nil
	}
	c.oneFile = c.oneFile || o.start && o.File != nil
	base := o.url
	if declared, err := o.url.Parse(o.base); err == nil {
		base = declared
	}
	for _, link := range o.links {
		c.follow(base, link)
	}
	canonical, onSite := c.client.resolve(base, o.canonical)
	switch {
	case o.Omit != "":
	case o.canonical != "" && onSite && !o.final && !c.oneFile && canonical.String() != o.URL:
		c.enqueue(visit{url: canonical})
		c.aliases = append(c.aliases, alias{o.url, canonical.String()})
	case c.digests[o.Digest]:
		o.Omit, c.indexed[o.URL] = duplicate, true
	default:
		c.digests[o.Digest], c.indexed[o.URL] = true, true
		return nil
	}
	o.Page, o.File = nil, nil
	return nil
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
		o.Omit = "redirects to another site"
	case len(via) <= maxRedirects && !slices.Contains(via, target.String()):
		c.enqueue(visit{url: target, via: via, start: o.start})
	case o.start:
		return errors.New(endless)
	default:
		o.Omit = endless
	}
	return nil
}

// settleAliases queues again each alias whose canonical page did not turn up.
func (c *crawler) settleAliases(report func(Result) bool) error {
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
