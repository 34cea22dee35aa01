package crawl

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"
)

const disallowed = "disallowed by robots.txt"

// maxRobots is how much of robots.txt is read: more than RFC 9309 asks for.
const maxRobots = 512 << 10

// robots is what a site's robots.txt says to this crawler, read as RFC 9309
// has it: the longest matching rule decides, and Allow wins a tie.
type robots struct {
	rules    []rule
	delay    time.Duration
	sitemaps []string
}

type rule struct {
	pattern string
	allow   bool
}

// fetchRobots fails if the file cannot be reached, which forbids the whole
// site. A file that is not there forbids nothing.
func (c *client) fetchRobots(ctx context.Context) (*robots, error) {
	r, err := c.getFile(ctx, c.origin.JoinPath("robots.txt"), maxRobots)
	switch {
	case err != nil:
		return nil, err
	case r.status >= 500 || r.status == http.StatusTooManyRequests:
		return nil, fmt.Errorf("robots.txt answers %s, so what may be crawled is unknown", r.statusText())
	}
	return parseRobots(string(r.body)), nil
}

func parseRobots(text string) *robots {
	var ours, anyones robots
	var named, forUs, forAnyone, inAgents bool
	var sitemaps []string
	isLineEnd := func(r rune) bool { return r == '\n' || r == '\r' }
	for line := range strings.FieldsFuncSeq(strings.TrimPrefix(text, "\ufeff"), isLineEnd) {
		line, _, _ = strings.Cut(line, "#")
		key, value, _ := strings.Cut(line, ":")
		key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
		switch key {
		case "sitemap":
			sitemaps = append(sitemaps, value)
		case "user-agent":
			if !inAgents {
				forUs, forAnyone, inAgents = false, false, true
			}
			product, _, _ := strings.Cut(value, "/")
			forUs = forUs || strings.EqualFold(product, agent)
			forAnyone = forAnyone || product == "*"
			named = named || forUs
		case "allow", "disallow", "crawl-delay":
			inAgents = false
			if forUs {
				ours.add(key, value)
			} else if forAnyone {
				anyones.add(key, value)
			}
		}
	}
	if !named {
		ours = anyones
	}
	ours.sitemaps = sitemaps
	return &ours
}

func (r *robots) add(key, value string) {
	if key == "crawl-delay" {
		if s, err := strconv.ParseFloat(value, 64); err == nil && s > 0 {
			r.delay = seconds(s)
		}
	} else if value != "" {
		r.rules = append(r.rules, rule{normalEscapes(value), key == "allow"})
	}
}

// allows reports whether an escaped path, with its query, may be requested.
func (r *robots) allows(path string) bool {
	best := rule{allow: true}
	for _, candidate := range r.rules {
		longer := len(candidate.pattern) - len(best.pattern)
		if (longer > 0 || longer == 0 && candidate.allow) && matches(candidate.pattern, path) {
			best = candidate
		}
	}
	return best.allow
}

// matches reports whether path begins with pattern, in which * stands for
// anything and a final $ for the end. It takes the first match of each piece between
// stars. That leaves the most text for the later pieces, so it need never go back.
func matches(pattern, path string) bool {
	pattern, toEnd := strings.CutSuffix(pattern, "$")
	piece, pattern, more := strings.Cut(pattern, "*")
	path, ok := strings.CutPrefix(path, piece)
	for ok && more {
		if piece, pattern, more = strings.Cut(pattern, "*"); !more && toEnd {
			return strings.HasSuffix(path, piece)
		}
		_, path, ok = strings.Cut(path, piece)
	}
	return ok && (!toEnd || path == "")
}
