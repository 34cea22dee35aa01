package crawl

import (
	"net/http"
	"strings"
)

// directives are the headers that stand for a page's meta and link elements.
type directives struct {
	noIndex, noFollow bool
	canonical         string
}

func parseDirectives(header http.Header) (d directives) {
	for _, rules := range header.Values("X-Robots-Tag") {
		forUs := true
		for rule := range strings.SplitSeq(strings.ToLower(rules), ",") {
			if name, rest, ok := strings.Cut(rule, ":"); ok && !strings.Contains(name, "max-") && !strings.Contains(name, "_after") {
				forUs, rule = strings.TrimSpace(name) == agent, rest
			}
			rule = strings.TrimSpace(rule)
			d.noIndex = d.noIndex || forUs && (rule == "noindex" || rule == "none")
			d.noFollow = d.noFollow || forUs && (rule == "nofollow" || rule == "none")
		}
	}
	for link := range strings.SplitSeq(strings.Join(header.Values("Link"), ","), "<") {
		target, params, _ := strings.Cut(link, ">")
		if d.canonical == "" && strings.Contains(strings.ReplaceAll(params, `"`, ""), "rel=canonical") {
			d.canonical = target
		}
	}
	return d
}
