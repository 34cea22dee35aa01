package corpus

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strings"
	"time"

	"github.com/nearword/nearword/corpus/internal/crawl"
	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/corpus/internal/page"
	"github.com/nearword/nearword/internal/readhook"
)

// CrawlOptions bound the crawl of each URL. The zero value works. A crawl that
// reaches a bound keeps what it has read, and warns.
type CrawlOptions struct {
	MaxPages int           // 10,000 if zero
	MaxTime  time.Duration // an hour if zero
	Rate     float64       // requests a second; if zero, 10, or no limit on loopback
}

func (o CrawlOptions) check() error {
	if o.MaxPages < 0 || o.MaxTime < 0 || !(o.Rate >= 0) {
		return errors.New("the pages, time and rate of a crawl must be positive")
	}
	return nil
}

func (r *Reader) site(address string) input {
	opts := crawl.Options{
		MaxPages: r.opts.Crawl.MaxPages, MaxTime: r.opts.Crawl.MaxTime, Rate: r.opts.Crawl.Rate,
		HTML:  page.HTMLOptions{Selectors: r.formatOptions.Selectors, Encoding: r.opts.Encoding},
		Allow: r.allowsPath,
	}
	name := address
	if u, err := url.Parse(address); err == nil {
		name = u.Redacted()
	}
	return input{list: func(ctx context.Context, visit func(entry) error) error {
		hooks := readhook.From(ctx)
		opts.Known = hooks.Known
		for result, err := range crawl.Site(ctx, address, opts) {
			switch {
			case errors.Is(err, crawl.ErrCutShort):
				return visit(entry{Info: format.Info{Name: name}, warning: err.Error(), err: errCutShort})
			case err != nil:
				return fmt.Errorf("%s: %w", name, err)
			case result.Omit != "":
				hooks.Omitted(result.URL, result.Omit)
			}
			if err := visit(crawledEntry(result)); err != nil {
				return err
			}
		}
		return nil
	}}
}

// allowsPath applies the patterns of a folder to the path of a URL.
func (r *Reader) allowsPath(path string) bool {
	rel := strings.Trim(path, "/")
	if rel == "" {
		return true
	}
	return !matchesAny(r.opts.Exclude, rel) && (len(r.opts.Include) == 0 || matchesAny(r.opts.Include, rel))
}

func crawledEntry(r crawl.Result) entry {
	e := entry{
		Info:   format.Info{Name: r.URL, ID: r.URL, Size: int64(r.Size), Named: r.Start, Source: r.URL, Fingerprint: r.Fingerprint},
		parsed: r.Page,
	}
	switch {
	case r.Err != nil:
		e.warning, e.err = "passed over: "+r.Err.Error(), format.ErrUnreadable
	case r.Omit != "":
		e.err = format.Skip(r.Omit)
	case r.Same:
		e.open = func() (io.ReadCloser, error) { return nil, errUnchanged }
		if r.Refusal != "" {
			e.warning = r.Refusal + "; the page is kept as it was"
		}
	case r.File != nil:
		e.DeclaredFormat, e.DeclaredEncoding = r.File.Format, r.File.Encoding
		e.open = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(r.File.Body)), nil }
	}
	return e
}
