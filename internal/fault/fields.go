package fault

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nearword/nearword/approx"
)

// Within reports whether field is the named one or is nested in it.
func Within(field, name string) bool {
	rest, ok := strings.CutPrefix(field, name)
	return ok && (rest == "" || rest[0] == '.')
}

// HasField reports whether one of the known fields is the named one, or is nested in it.
func HasField(name string, known []string) bool {
	return slices.ContainsFunc(known, func(field string) bool { return Within(field, name) })
}

// NoField says that there is no field of the given name, and which is nearest.
func NoField(name string, known []string) string {
	nearest, _ := NearestField(name, known)
	if nearest == "" {
		return fmt.Sprintf("there is no field %q", name)
	}
	return fmt.Sprintf("there is no field %.80q; did you mean %q?", name, nearest)
}

// NearestField returns the known field whose name, or the last part of it, is
// nearest to name, whatever their letter case.
func NearestField(name string, known []string) (nearest string, distance int) {
	const longest = 80 // bounds the work; no more is needed to tell names apart
	name = strings.ToLower(name[:min(len(name), longest)])
	for _, field := range known {
		lower := strings.ToLower(field[:min(len(field), longest)])
		d := min(approx.OSA.Distance(name, lower), 1+approx.OSA.Distance(name, lower[strings.LastIndexByte(lower, '.')+1:]))
		if nearest == "" || d < distance {
			nearest, distance = field, d
		}
	}
	return nearest, distance
}
