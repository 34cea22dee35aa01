package shard

import (
	"cmp"
	"math"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/plan"
)

// A fieldColumn is a typed column without its missing values. A nil one stands
// for a field that the segment does not have.
type fieldColumn struct {
	*column.Column
	byDoc *column.ByDoc
	end   int // the ordinals from here on are null or empty
}

func (v *view) openColumn(name string) (*fieldColumn, error) {
	field := v.Field(name)
	if field == nil {
		return nil, nil
	}
	values, err := field.Column()
	if err != nil {
		return nil, err
	}
	byDoc, byDocErr := values.ByDoc()
	end, err := values.Seek([]byte{column.ClassNull})
	return &fieldColumn{values, byDoc, end}, cmp.Or(byDocErr, err)
}

// entries returns the entries [from, to) of a document.
func (c *fieldColumn) entries(doc uint32) (from, to int) {
	if c == nil {
		return 0, 0
	}
	return c.present(c.byDoc.Entries(doc))
}

// present takes the missing values off a document's entries, of which they are the last.
func (c *fieldColumn) present(from, to int) (int, int) {
	for to > from && c.byDoc.Ordinal(to-1) >= c.end {
		to--
	}
	return from, to
}

func (c *fieldColumn) valueAt(ordinal int) (column.Value, error) {
	value, err := c.Values.At(ordinal)
	return column.Value(value), err
}

// A sortColumn orders documents by a field. In either direction numbers come
// first, then dates, then text, and last the documents without a value.
type sortColumn struct {
	*fieldColumn
	descending bool
	classes    [4]int // where numbers, dates and text start, and where text ends
}

const noValue = math.MaxInt

func (v *view) openSort(by plan.Sort) (s *sortColumn, err error) {
	s = &sortColumn{descending: by.Descending}
	s.fieldColumn, err = v.openColumn(by.Field)
	for i := 0; i < len(s.classes) && s.fieldColumn != nil && err == nil; i++ {
		s.classes[i], err = s.Seek([]byte{byte(column.ClassNumber + i)})
	}
	return s, err
}

// mirror maps an ordinal to its place in the order, and back.
func (s *sortColumn) mirror(n int) int {
	if !s.descending {
		return n
	}
	class := 0
	for n >= s.classes[class+1] {
		class++
	}
	return s.classes[class] + s.classes[class+1] - 1 - n
}

// place returns where a document stands: by the first of its values in the order.
func (s *sortColumn) place(doc uint32) int {
	place := noValue
	for entry, end := s.entries(doc); entry < end; entry++ {
		place = min(place, s.mirror(s.byDoc.Leader(s.byDoc.Ordinal(entry))))
	}
	return place
}

func (s *sortColumn) value(doc uint32) (column.Value, error) {
	if place := s.place(doc); place != noValue {
		return s.valueAt(s.mirror(place))
	}
	return "", nil
}

// walk gives the collector matches in the column's order until it is full. It
// stops only between values, since scores decide among equal ones.
func (s *sortColumn) walk(c *collector, matches set) {
	if s.fieldColumn != nil {
		byValue, err := s.ByValue()
		c.err = err
		if err != nil {
			return
		}
		for place, last := 0, -1; place < s.end; place++ {
			ordinal := s.mirror(place)
			if leader := s.byDoc.Leader(ordinal); leader != last {
				last = leader
				if c.full() {
					return
				}
			}
			for doc := range byValue.Docs(ordinal, ordinal+1) {
				if matches.take(doc) {
					c.add(doc)
				}
			}
		}
	}
	if !c.full() {
		c.addAll(matches)
	}
}

// groups says which documents make one hit together: those that share a value of
// the distinct field, or else a page.
type groups struct {
	distinct *fieldColumn
	values   *column.Identities // of distinct
	pages    *column.Column
	byPage   *column.ByDoc
}

// alone is the group of a document that is a hit by itself. Other groups are a
// page's ordinal, or the number of pages plus that of a value's identity.
const alone = -1

func (v *view) openGroups() (g *groups, err error) {
	g = v.groupings.Put(groups{pages: v.Pages})
	if v.Pages.Values.Len() > 0 {
		g.byPage, err = v.Pages.ByDoc()
	}
	if v.plan.Distinct != "" && err == nil {
		g.distinct, err = v.openColumn(v.plan.Distinct)
	}
	if g.distinct != nil && err == nil {
		g.values, err = g.distinct.Identities()
	}
	return g, err
}

func (g *groups) any() bool { return g.byPage != nil || g.distinct != nil }

func (g *groups) of(doc uint32) int {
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

// name returns a name by which other segments know the group.
func (g *groups) name(group int) (string, error) {
	if group == alone {
		return "", nil
	}
	if group < g.pages.Values.Len() {
		return g.pages.Values.At(group)
	}
	value, err := g.distinct.valueAt(g.values.Example(group - g.pages.Values.Len()))
	if err != nil {
		return "", err
	}
	return string(value.AppendIdentity([]byte{0xff})), nil // a page's id is UTF-8, which never has that byte
}

// count counts the hits that documents make.
func (g *groups) count(docs set) (count plan.Count, err error) {
	if !g.any() {
		return plan.Count{Alone: docs.count()}, nil
	}
	size := g.pages.Values.Len()
	if g.distinct != nil {
		size += g.distinct.end
	}
	seen := make(set, size/64+1)
	for doc := range docs.all {
		if group := g.of(doc); group == alone {
			count.Alone++
		} else {
			seen.add(uint32(group))
		}
	}
	for group := range seen.all {
		name, nameErr := g.name(int(group))
		count.Groups, err = append(count.Groups, name), cmp.Or(err, nameErr)
	}
	return count, err
}
