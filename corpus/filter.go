package corpus

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/nearword/nearword/corpus/internal/format"
)

// A fileFilter picks among the files of a folder or an archive.
type fileFilter struct {
	include, exclude []string
	site             bool // the folder is a built site
}

// skipReason returns why the file or folder at rel, a path with slashes, is left
// out, or nil.
func (f fileFilter) skipReason(rel string, folder bool) error {
	if rel == "" {
		return nil
	}
	if matchesAny(f.exclude, rel) {
		return format.Skip("excluded")
	}
	for name := range strings.SplitSeq(rel, "/") {
		if reason := unwantedName(name); reason != "" && !f.asksFor(name) {
			return reason
		}
	}
	if !folder && len(f.include) > 0 && !matchesAny(f.include, rel) {
		return format.Skip("not included")
	}
	if !folder && f.site && runsSite(path.Base(rel)) && !f.namesFile(rel) {
		if ext := format.Extension(rel); ext == ".json" || ext == ".xml" { // which may be what was meant to be read
			return format.Skip("a site's data, unless the Include option names it")
		}
		return format.Skip("not a page of the site")
	}
	return nil
}

// runsSite recognises the files that a site has for browsers, crawlers and its host,
// and which no visitor is looking for. Outside a site they are somebody's work.
func runsSite(name string) bool {
	switch format.Extension(name) {
	case ".css", ".js", ".mjs", ".map", ".json", ".webmanifest", ".xml", ".xsl", ".rss", ".atom":
		return true
	}
	return slices.Contains([]string{"404.html", "robots.txt", "CNAME", "_headers", "_redirects"}, name)
}

// namesFile reports whether an include pattern matches the file at rel by its
// own name: "*.js" does, while "assets" and "assets/*" do not.
func (f fileFilter) namesFile(rel string) bool {
	return slices.ContainsFunc(f.include, func(pattern string) bool {
		last := path.Base(tidyPattern(pattern))
		return strings.Trim(last, "*") != "" && doublestar.MatchUnvalidated(last, path.Base(rel)) && matchesAny([]string{pattern}, rel)
	})
}

// unwantedName recognises the files and folders that tools leave beside people's own.
func unwantedName(name string) format.Skip {
	hasSuffix := func(suffix string) bool { return strings.HasSuffix(name, suffix) }
	switch {
	case strings.HasPrefix(name, "."), strings.HasPrefix(name, "~$"), name == "__MACOSX", strings.EqualFold(name, "desktop.ini"):
		return "hidden"
	case name == "node_modules", name == "__pycache__",
		// A built site's copies of its pages, its scripts and its own search index.
		name == "_sources", name == "_static", name == "searchindex.js", name == "search_index.json",
		slices.ContainsFunc([]string{".min.js", ".min.css", ".js.map", ".css.map"}, hasSuffix):
		return "generated"
	case hasSuffix(".svg"), hasSuffix(".svgz"), hasSuffix(".eps"):
		return "image"
	}
	return ""
}

// asksFor reports whether an include pattern singles out an unwanted name:
// ".env*" and "*.svg" do, while "*" and "*.js" do not.
func (f fileFilter) asksFor(name string) bool {
	for _, pattern := range f.include {
		for part := range strings.SplitSeq(tidyPattern(pattern), "/") {
			if unwantedName(part) == unwantedName(name) && doublestar.MatchUnvalidated(part, name) {
				return true
			}
		}
	}
	return false
}

// matchesAny reports whether a pattern matches rel or a folder that holds it.
func matchesAny(patterns []string, rel string) bool {
	for _, pattern := range patterns {
		anchored := strings.Contains(strings.TrimRight(filepath.ToSlash(pattern), "/"), "/")
		if pattern = tidyPattern(pattern); !anchored {
			pattern = "**/" + pattern
		}
		for p := rel; p != "." && p != "/"; p = path.Dir(p) {
			if doublestar.MatchUnvalidated(pattern, p) {
				return true
			}
		}
	}
	return false
}

func tidyPattern(pattern string) string {
	return strings.Trim(strings.TrimPrefix(filepath.ToSlash(pattern), "./"), "/")
}

func checkPattern(pattern string) error {
	if tidy := tidyPattern(pattern); tidy == "" || !doublestar.ValidatePattern(tidy) {
		return fmt.Errorf("%q is not a valid pattern; try '*.md' or 'docs/**/*.html'", pattern)
	}
	return nil
}
