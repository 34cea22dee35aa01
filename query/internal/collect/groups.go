package collect

import (
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/plan"
)

// Groups says which of a segment's documents make one hit together: those that
// share a value of the distinct field, or else a page.
type Groups struct {
	pages  *column.Column
	byPage *column.ByDoc // nil if the segment has no pages

	distinct *valueColumn
	values   *column.Identities // of distinct
}

// alone is the group of a document that is a hit by itself. Any other group is a
// page's ordinal, or the number of pages plus that of a value's identity.
const alone = -1

// OpenGroups returns a segment's groups. distinct is a field, or empty.
func OpenGroups(segment *segment.Segment, distinct string) (g Groups, err error) {
	g.pages = segment.Pages
	if g.pages.Values.Len() > 0 {
		if g.byPage, err = g.pages.ByDoc(); err != nil {
			return g, err
		}
	}
	if distinct == "" {
		return g, nil
	}
	if g.distinct, err = openColumn(segment, distinct); g.distinct == nil || err != nil {
		return g, err
	}
	g.values, err = g.distinct.Identities()
	return g, err
}

// exist reports whether any document can be in a group.
func (g *Groups) exist() bool { return g.byPage != nil || g.distinct != nil }

func (g *Groups) of(doc uint32) int {
	if from, to := g.distinct.entries(doc); from < to {
		return g.pages.Values.Len() + g.values.Of(g.distinct.byDoc.Ordinal(from))
	}
	if g.byPage != nil {
		if from, to := g.byPage.Entries(doc); from < to {
			return g.byPage.Ordinal(from)
		}
	}
	return alone
}

// name returns a name by which other segments know a group.
func (g *Groups) name(group int) (string, error) {
	if group < g.pages.Values.Len() {
		return g.pages.Values.At(group)
	}
	value, err := g.distinct.valueAt(g.values.Example(group - g.pages.Values.Len()))
	if err != nil {
		return "", err
	}
	return string(value.AppendIdentity([]byte{0xff})), nil // a page's id is UTF-8, which never has that byte
}

// Count counts the hits that some documents make.
func (g *Groups) Count(docs docset.Set) (count plan.Count, err error) {
	if !g.exist() {
		return plan.Count{Alone: docs.Count()}, nil
	}
	size := g.pages.Values.Len()
	if g.distinct != nil {
		size += g.distinct.end
	}
	seen := make(docset.Set, size/64+1)
	for doc := range docs.All {
		if group := g.of(doc); group == alone {
			count.Alone++
		} else {
			seen.Add(uint32(group))
		}
	}
	for group := range seen.All {
		name, err := g.name(int(group))
		if err != nil {
			return count, err
		}
		count.Groups = append(count.Groups, name)
	}
	return count, nil
}
