// Package crawl reads the pages of one site. It sends no request to another
// origin, whatever a link, redirect, sitemap or canonical URL says. Pages are
// fetched and parsed several at a time, and come out in an order that depends
// only on the site.
package crawl

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"iter"
	"net/url"
	"time"

	"github.com/nearword/nearword/corpus/internal/page"
)

const (
	defaultMaxPages = 10_000
	defaultMaxTime  = time.Hour

	connections  = 4
	maxRedirects = 10
)

// Options bound a crawl and say how to read what it fetches. Parser is required.
type Options struct {
	MaxPages int           // addresses fetched, redirects aside; 10,000 if zero
	MaxTime  time.Duration // an hour if zero
	Rate     float64       // requests a second; if zero, 10, or no limit on loopback

	// Allow reports whether to follow a link to this path. Nil allows all.
	Allow func(path string) bool

	// Parser returns the parser for a response, or nil if its body is not wanted.
	Parser func(contentType, path string) Parser

	backoff time.Duration // before the first retry; tests shorten it
}

// A Parser reads the body of a response. It is called from several goroutines.
type Parser func(ctx context.Context, body []byte) (*page.Page, error)

// A Result tells what became of one address. One of Page, Omit and Err is set.
type Result struct {
	URL    string
	Page   *page.Page
	Digest [sha256.Size]byte // of the page's bytes
	Omit   string            // why the address is not indexed
	Err    error             // why it could not be fetched or read
}

// ErrCutShort is wrapped by the error that ends a crawl at one of its bounds.
var ErrCutShort = errors.New("the crawl is not complete")

// A visit is an address in the queue.
type visit struct {
	url       *url.URL
	redirects int  // that led to it
	start     bool // it is the address given, or that redirects to it
	final     bool // it is indexed whatever it names as canonical
}

type crawler struct {
	Options
	client *client
	robots *robots

	queue    []visit
	seen     map[string]bool
	overflow bool // addresses were dropped for want of room
	fetched  int

	indexed map[string]bool
	digests map[[sha256.Size]byte]bool
	aliases []alias
}

// An alias is a page that was set aside for the one that it names as canonical.
type alias struct {
	url       *url.URL
	canonical string
}

// Site crawls from an address, which may be a page or a sitemap. An error ends the crawl.
func Site(ctx context.Context, address string, opts Options) iter.Seq2[Result, error] {
	opts.MaxPages = cmp.Or(opts.MaxPages, defaultMaxPages)
	opts.MaxTime = cmp.Or(opts.MaxTime, defaultMaxTime)
	return func(yield func(Result, error) bool) {
		outOfTime := fmt.Errorf("%w: it stopped after %v; --max-time allows more", ErrCutShort, opts.MaxTime)
		ctx, cancel := context.WithTimeoutCause(ctx, opts.MaxTime, outOfTime)
		defer cancel()
		c := &crawler{Options: opts, seen: map[string]bool{}, indexed: map[string]bool{}, digests: map[[sha256.Size]byte]bool{}}
		err := c.crawl(ctx, address, func(r Result) bool { return yield(r, nil) })
		if err != nil && err != errStopped {
			yield(Result{}, cmp.Or(context.Cause(ctx), err))
		}
	}
}

var errStopped = errors.New("the caller has stopped")

func (c *crawler) crawl(ctx context.Context, address string, report func(Result) bool) error {
	start, err := parseStart(address)
	if err != nil {
		return err
	}
	c.client = newClient(start, c.Rate, c.backoff)
	defer c.client.close()
	start, _ = c.client.resolve(start, "")
	if c.robots, err = c.client.fetchRobots(ctx); err != nil {
		return err
	}
	c.client.slowTo(c.robots.delay)
	if !isSitemapPath(start.Path) {
		c.enqueue(visit{url: start, start: true})
	}
	if err := c.readSitemaps(ctx, start, report); err != nil {
		return err
	}
	err = c.drain(ctx, report)
	if err == nil {
		if err = c.settleAliases(report); err == nil {
			err = c.drain(ctx, report)
		}
	}
	if err == nil && c.overflow {
		err = c.tooManyPages()
	}
	return err
}

func (c *crawler) tooManyPages() error {
	return fmt.Errorf("%w: it stopped after %d pages; --max-pages allows more", ErrCutShort, c.fetched)
}

// enqueue adds a visit unless its address is known. The queue has room for
// several times the pages allowed, since redirects and refusals do not count.
func (c *crawler) enqueue(v visit) {
	switch key := v.url.String(); {
	case c.seen[key]:
	case len(c.seen)/4 > c.MaxPages+1000:
		c.overflow = true
	default:
		c.seen[key] = true
		c.queue = append(c.queue, v)
	}
}

// follow enqueues the target of a link, if it is on the site and may be a page.
func (c *crawler) follow(base *url.URL, link string) {
	if u, ok := c.client.resolve(base, link); ok && mayBePage(u) {
		c.enqueue(visit{url: u})
	}
}

// drain visits the queue in order, with a few requests under way ahead.
func (c *crawler) drain(ctx context.Context, report func(Result) bool) error {
	ctx, cancel := context.WithCancel(ctx)
	var ahead []chan outcome
	defer func() {
		cancel()
		for _, done := range ahead {
			<-done
		}
	}()
	for {
		for len(c.queue) > 0 && len(ahead) < connections && c.fetched+len(ahead) < c.MaxPages {
			v, done := c.queue[0], make(chan outcome, 1)
			c.queue, ahead = c.queue[1:], append(ahead, done)
			go func() { done <- c.fetch(ctx, v) }()
		}
		if len(ahead) == 0 {
			if len(c.queue) > 0 {
				return c.tooManyPages()
			}
			return nil
		}
		o := <-ahead[0]
		ahead = ahead[1:]
		if err := cmp.Or(ctx.Err(), c.settle(&o)); err != nil {
			return err
		}
		if (o.Page != nil || o.Omit != "" || o.Err != nil) && !report(o.Result) {
			return errStopped
		}
	}
}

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
	p := o.Page
	if p == nil {
		return nil
	}
	base := o.url
	if declared, err := o.url.Parse(p.Base); err == nil {
		base = declared
	}
	for _, link := range p.Links {
		c.follow(base, link)
	}
	canonical, onSite := c.client.resolve(base, p.Canonical)
	switch {
	case p.Omit != "":
		o.Page, o.Omit = nil, p.Omit
	case p.Canonical != "" && onSite && !o.final && canonical.String() != o.URL:
		o.Page = nil
		c.enqueue(visit{url: canonical})
		c.aliases = append(c.aliases, alias{o.url, canonical.String()})
	case c.digests[o.Digest]:
		o.Page, o.Omit, c.indexed[o.URL] = nil, duplicate, true
	default:
		c.digests[o.Digest], c.indexed[o.URL] = true, true
	}
	return nil
}

const duplicate = "a copy of another page"

func (c *crawler) redirect(o *outcome) error {
	target, onSite := c.client.resolve(o.url, o.location)
	switch {
	case !onSite && o.start:
		return fmt.Errorf("it redirects to %q, which is another site; index that address if you mean it", o.location)
	case !onSite:
		o.Omit = "redirects to another site"
	case o.redirects == maxRedirects:
		o.Omit = "too many redirects"
	default:
		c.enqueue(visit{url: target, redirects: o.redirects + 1, start: o.start})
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
