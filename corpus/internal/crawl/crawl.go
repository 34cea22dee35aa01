// Package crawl reads the pages of one site. It sends no request to another
// origin, whatever a link, redirect, sitemap or canonical URL says. Pages are
// fetched and parsed several at a time, and come out in an order that depends
// only on the site. Given the fingerprints of an earlier crawl, it parses only
// what has changed, and finds the same pages as it would without them.
package crawl

import (
	"cmp"
	"context"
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

// Options bound a crawl and say how to read what it fetches. The zero value works.
type Options struct {
	MaxPages int           // addresses fetched, redirects aside; 10,000 if zero
	MaxTime  time.Duration // an hour if zero
	Rate     float64       // requests a second; if zero, 10, or no limit on loopback

	// Allow reports whether to follow a link to this path. Nil allows all.
	Allow func(path string) bool

	// HTML says how to read pages. Its Encoding overrules the server's.
	HTML page.HTMLOptions

	// Known returns the Fingerprint of the caller's copy of a page, or "". It is
	// called by the goroutine that ranges over the crawl. Nil knows of none.
	Known func(url string) string

	backoff time.Duration // before the first retry; tests shorten it
}

// A Result tells what became of one address. One of Page, File, Same, Omit and Err is set.
type Result struct {
	URL   string
	Start bool // it is the address given, or what that redirects to

	Page *page.Page // an HTML page
	File *File      // any other document
	Same bool       // the copy that Options.Known told of stands
	Omit string     // why the address is not indexed
	Err  error      // why it could not be fetched or read

	Size        int    // of the body, in bytes
	Fingerprint string // of a Page, a File or the Same
	Refusal     string // the status of a page that is the Same only for want of a newer copy
}

func (r Result) isSet() bool {
	return r.Page != nil || r.File != nil || r.Same || r.Omit != "" || r.Err != nil
}

// A File is a document that has no links to follow, for the caller to read.
type File struct {
	Body     []byte
	Format   string // "pdf", "docx", "markdown" or "", if the server's type does not tell
	Encoding string
}

// ErrCutShort is wrapped by the error that ends a crawl at one of its bounds.
var ErrCutShort = errors.New("the crawl is not complete")

// A visit is an address in the queue.
type visit struct {
	url   *url.URL
	via   []string // the addresses that redirected to it
	start bool     // it is the address given, or that redirects to it
	final bool     // it is indexed whatever it names as canonical
}

// role tells the address given from the others, since more is read of it.
func (v visit) role() string {
	if v.start {
		return "start"
	}
	return ""
}

type crawler struct {
	Options
	client *client
	robots *robots
	memos  memoCodec

	queue    []visit
	seen     map[string]bool
	overflow bool // addresses were dropped for want of room
	fetched  int
	oneFile  bool // the address given is a file, so the site is not wanted

	indexed map[string]bool
	digests map[digest]bool
	aliases []alias
}

// An alias is a page that was set aside for the one that it names as canonical.
type alias struct {
	url       *url.URL
	canonical string
}

// Site crawls from an address, which may be a page, a sitemap or a file. An error ends the crawl.
func Site(ctx context.Context, address string, opts Options) iter.Seq2[Result, error] {
	opts.MaxPages = cmp.Or(opts.MaxPages, defaultMaxPages)
	opts.MaxTime = cmp.Or(opts.MaxTime, defaultMaxTime)
	if opts.Known == nil {
		opts.Known = func(string) string { return "" }
	}
	return func(yield func(Result, error) bool) {
		outOfTime := fmt.Errorf("%w: it stopped after %v; the MaxTime option allows more", ErrCutShort, opts.MaxTime)
		ctx, cancel := context.WithTimeoutCause(ctx, opts.MaxTime, outOfTime)
		defer cancel()
		c := &crawler{Options: opts, seen: map[string]bool{}, indexed: map[string]bool{}, digests: map[digest]bool{}}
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
	if err := c.drain(ctx, report); err != nil || c.oneFile {
		return err
	}
	if err := c.readSitemaps(ctx, start, report); err != nil {
		return err
	}
	if err := c.drain(ctx, report); err != nil {
		return err
	}
	if err := c.resolveAliases(report); err != nil {
		return err
	}
	if err := c.drain(ctx, report); err != nil || !c.overflow {
		return err
	}
	return c.tooManyPages()
}

func (c *crawler) tooManyPages() error {
	return fmt.Errorf("%w: it stopped after %d pages; the MaxPages option allows more", ErrCutShort, c.fetched)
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

// drain visits the queue, breadth first. A few requests run at once, but their
// outcomes are processed in the order of the queue, and only processing adds to the
// queue. So the order of the pages does not depend on which response comes first.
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
			known := c.Known(v.url.String())
			go func() { done <- c.fetch(ctx, v, known) }()
		}
		if len(ahead) == 0 {
			if len(c.queue) > 0 {
				return c.tooManyPages()
			}
			return nil
		}
		o := <-ahead[0]
		ahead = ahead[1:]
		if err := cmp.Or(ctx.Err(), c.process(&o)); err != nil {
			return err
		}
		if o.Result.isSet() && !report(o.Result) {
			return errStopped
		}
	}
}
