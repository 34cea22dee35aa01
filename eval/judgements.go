package eval

import (
	"maps"
	"slices"
)

// Judgements hold the grade of each judged document for each topic. A grade of
// 1 or more is usually relevant. A negative one marks a document that was
// pooled but not judged. The zero value is empty.
type Judgements struct {
	// topics holds the grades by topic and then by group of assessors. Nearly
	// always there is one group, which has no name.
	topics map[string]map[string]grades
}

// grades maps document ids to their grades.
type grades map[string]int

// Set records the grade of a document for a topic.
func (j *Judgements) Set(topic, document string, grade int) {
	j.group(escapeTopicID(topic), "")[escapeID(document)] = grade
}

// Grade returns the grade of a document for a topic, the highest if several
// groups gave one, and whether there is any.
func (j *Judgements) Grade(topic, document string) (grade int, found bool) {
	for _, group := range j.topics[escapeTopicID(topic)] {
		if g, ok := group[escapeID(document)]; ok && (!found || g > grade) {
			grade, found = g, true
		}
	}
	return grade, found
}

func (j *Judgements) group(topic, name string) grades {
	if j.topics == nil {
		j.topics = map[string]map[string]grades{}
	}
	if j.topics[topic] == nil {
		j.topics[topic] = map[string]grades{}
	}
	if j.topics[topic][name] == nil {
		j.topics[topic][name] = grades{}
	}
	return j.topics[topic][name]
}

// Topics returns the ids of the judged topics, sorted bytewise.
func (j *Judgements) Topics() []string { return slices.Sorted(maps.Keys(j.topics)) }

// judged returns those of topics that have judgements.
func (j *Judgements) judged(topics []Topic) []Topic {
	return slices.DeleteFunc(slices.Clone(topics), func(t Topic) bool { return j.topics[escapeTopicID(t.ID)] == nil })
}

// Regrade replaces each grade that is a key of to with its value.
func (j *Judgements) Regrade(to map[int]int) {
	for _, groups := range j.topics {
		for _, group := range groups {
			for document, grade := range group {
				if replacement, ok := to[grade]; ok {
					group[document] = replacement
				}
			}
		}
	}
}

// scale returns the grades in use, in rising order.
func (j *Judgements) scale() []int {
	used := map[int]bool{}
	for _, groups := range j.topics {
		for _, group := range groups {
			for _, grade := range group {
				used[grade] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(used))
}
