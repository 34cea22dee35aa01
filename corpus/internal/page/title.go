package page

import "strings"

// titleSeparators are what sites put between a page's name and their own.
const titleSeparators = "|—–·•»:-/"

// chooseTitle returns the page's own name, given its title element, the heading
// of its lead and the name that it declares for its site. If it has to guess
// where the site's name begins, it returns that too, so that no word is lost.
func chooseTitle(title, heading, siteName string) (name, site string) {
	if title == "" || heading != siteName && isPartOf(title, heading, true) {
		return heading, ""
	}
	if rest, ok := withoutPart(title, siteName); ok {
		return rest, ""
	}
	if isPartOf(title, heading, false) && heading != siteName {
		return heading, ""
	}
	cut, width := 0, 0
	for _, separator := range [...]string{" | ", " — ", " – ", " · ", " • ", " :: "} {
		if i := strings.LastIndex(title, separator); i > cut {
			cut, width = i, len(separator)
		}
	}
	if cut == 0 {
		return title, ""
	}
	return title[:cut], title[cut+width:]
}

// namesPage reports whether heading is the title, or the title less a site's name.
func namesPage(title, heading string) bool {
	return isPartOf(title, heading, true) || isPartOf(title, heading, false)
}

// isPartOf reports whether part is all of title, or its first or last part.
func isPartOf(title, part string, first bool) bool {
	_, ok := cutPart(title, part, first)
	return ok || strings.EqualFold(title, part)
}

func withoutPart(title, part string) (rest string, ok bool) {
	if rest, ok = cutPart(title, part, false); ok {
		return rest, true
	}
	return cutPart(title, part, true)
}

// cutPart removes part, and the separator beside it, from one end of title.
func cutPart(title, part string, first bool) (rest string, ok bool) {
	if part == "" || len(part) >= len(title) {
		return "", false
	}
	var gap string
	if first && strings.EqualFold(title[:len(part)], part) {
		rest = strings.TrimLeft(title[len(part):], " "+titleSeparators)
		gap = title[len(part) : len(title)-len(rest)]
	} else if end := len(title) - len(part); !first && strings.EqualFold(title[end:], part) {
		rest = strings.TrimRight(title[:end], " "+titleSeparators)
		gap = title[len(rest):end]
	}
	// A colon, as in "Dune: a review", more often separates a title from its subtitle.
	separator := strings.TrimSpace(gap)
	return rest, rest != "" && separator != "" && separator != gap && (separator != ":" || !first || gap[0] == ' ')
}
