package crawl

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/netip"
	"net/url"
	"strconv"
	"sync"
	"time"
)

const (
	agent = "nearword"

	defaultRate    = 10
	requestTimeout = 30 * time.Second
	tries          = 4
	defaultBackoff = 500 * time.Millisecond
	maxRetryAfter  = 5 * time.Minute
)

// A client sends paced requests to one origin, and follows no redirect itself.
type client struct {
	origin  *url.URL
	user    *url.Userinfo
	http    *http.Client
	backoff time.Duration

	mu       sync.Mutex
	interval time.Duration
	next     time.Time // no request starts before it
}

func newClient(start *url.URL, rate float64, backoff time.Duration) *client {
	c := &client{
		origin:  &url.URL{Scheme: start.Scheme, Host: normalHost(start), Path: "/"},
		user:    start.User,
		backoff: cmp.Or(backoff, defaultBackoff),
		http: &http.Client{
			Transport: &http.Transport{
				Proxy: http.ProxyFromEnvironment, ForceAttemptHTTP2: true, MaxIdleConnsPerHost: connections,
			},
			Timeout:       requestTimeout,
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
	}
	if rate == 0 && !isLoopback(start.Hostname()) {
		rate = defaultRate
	}
	if rate > 0 {
		c.interval = seconds(1 / rate)
	}
	return c
}

// seconds converts s, capped at a day so that no value overflows.
func seconds(s float64) time.Duration {
	return time.Duration(min(s, 24*60*60) * float64(time.Second))
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && address.IsLoopback()
}

func (c *client) close() { c.http.CloseIdleConnections() }

// slowTo makes the time between requests at least interval.
func (c *client) slowTo(interval time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if interval > c.interval {
		c.next, c.interval = c.next.Add(interval-c.interval), interval
	}
}

// pause holds back every request, since a server that is busy is so for all.
func (c *client) pause(d time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if until := time.Now().Add(d); until.After(c.next) {
		c.next = until
	}
}

// waitForSlot returns when a request may start, and not before delay has passed.
func (c *client) waitForSlot(ctx context.Context, delay time.Duration) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(delay):
		}
		c.mu.Lock()
		if delay = time.Until(c.next); delay <= 0 {
			c.next = time.Now().Add(c.interval)
		}
		c.mu.Unlock()
		if delay <= 0 {
			return nil
		}
	}
}

type response struct {
	status    int
	header    http.Header
	location  string // of a redirect
	body      []byte
	truncated bool
}

func (r *response) statusText() string {
	return fmt.Sprintf("HTTP %d %s", r.status, http.StatusText(r.status))
}

// isGone reports whether the server says that there is no such page.
func (r *response) isGone() bool {
	return r.status == http.StatusNotFound || r.status == http.StatusGone
}

// A limitFunc gives the number of bytes to read of a body, once decompressed.
type limitFunc func(http.Header) int64

// get requests u, and tries again after a failure that may be temporary.
func (c *client) get(ctx context.Context, u *url.URL, since validators, limit limitFunc) (*response, error) {
	var delay time.Duration
	for try := 1; ; try++ {
		if err := c.waitForSlot(ctx, delay); err != nil {
			return nil, err
		}
		r, err := c.getOnce(ctx, u, since, limit)
		if !isTransient(r, err) {
			return r, err
		}
		delay = c.backoff << (try - 1)
		if err == nil {
			wait := retryAfter(r.header, time.Now())
			if wait > maxRetryAfter {
				return nil, fmt.Errorf("%w: the server asks for a wait of %v", ErrCutShort, wait.Round(time.Second))
			}
			c.pause(wait)
		}
		if try == tries {
			return r, err
		}
	}
}

func isTransient(r *response, err error) bool {
	if err != nil {
		_, badCertificate := errors.AsType[*tls.CertificateVerificationError](err)
		return !badCertificate && !errors.Is(err, http.ErrSchemeMismatch)
	}
	return r.status == http.StatusTooManyRequests || r.status == http.StatusRequestTimeout ||
		r.status >= 500 && r.status != http.StatusNotImplemented
}

// retryAfter reads the header in both its forms. A date is compared with the
// server's own clock if it gives that.
func retryAfter(header http.Header, now time.Time) time.Duration {
	value := header.Get("Retry-After")
	if s, err := strconv.ParseFloat(value, 64); err == nil && s > 0 {
		return seconds(s)
	}
	until, err := http.ParseTime(value)
	if err != nil {
		return 0
	}
	if date, err := http.ParseTime(header.Get("Date")); err == nil {
		now = date
	}
	return until.Sub(now)
}

func (c *client) getOnce(ctx context.Context, u *url.URL, since validators, limit limitFunc) (*response, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, u.String(), nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", agent)
	request.Header.Set("Accept", "text/html, */*;q=0.8")
	since.ask(request.Header)
	if password, _ := c.user.Password(); c.user != nil {
		request.SetBasicAuth(c.user.Username(), password)
	}
	answer, err := c.http.Do(request)
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return nil, wrapped.Err // the caller names the address
	} else if err != nil {
		return nil, err
	}
	defer answer.Body.Close()
	r := &response{status: answer.StatusCode, header: answer.Header}
	if r.status/100 == 3 {
		r.location = r.header.Get("Location")
	}
	if r.status != http.StatusOK {
		return r, nil
	}
	if n := limit(r.header); n > 0 {
		body := bytes.NewBuffer(make([]byte, 0, min(max(answer.ContentLength, 0), n)+bytes.MinRead))
		_, err = body.ReadFrom(io.LimitReader(answer.Body, n+1))
		r.body, r.truncated = body.Bytes(), int64(body.Len()) > n
	}
	return r, err
}

// getFile requests robots.txt or a sitemap, following redirects within the site.
func (c *client) getFile(ctx context.Context, u *url.URL, limit int64) (*response, error) {
	for redirects := 0; ; redirects++ {
		r, err := c.get(ctx, u, validators{}, func(http.Header) int64 { return limit })
		if err != nil || r.location == "" || redirects == maxRedirects {
			return r, err
		}
		var onSite bool
		if u, onSite = c.resolve(u, r.location); !onSite {
			return r, nil
		}
	}
}
