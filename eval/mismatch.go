package eval

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/eval/internal/input"
	"github.com/nearword/nearword/eval/internal/measure"
)

// This file explains scores that are low because two files name things differently.

// A spelling is one way in which two files can disagree about an id. Ids that
// disagree in no other way have the same key.
type spelling struct {
	cause string
	key   func(id string) string
}

const leadingZeros = "leading zeros"

func spellings() []spelling {
	return []spelling{
		{leadingZeros, withoutZeros},
		{"a decimal point", func(id string) string { return strings.TrimSuffix(id, ".0") }},
		{"letter case", strings.ToLower},
		{"a folder or a file extension (which 'index --name-as-id' drops)", stem},
		{"a prefix or a suffix", func(id string) string { return soleNumber(stem(id)) }},
	}
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// withoutZeros drops the leading zeros of each number in id.
func withoutZeros(id string) string {
	var out []byte
	inNumber := false
	for i := range len(id) {
		if inNumber || id[i] != '0' || i+1 == len(id) || !isDigit(rune(id[i+1])) {
			out, inNumber = append(out, id[i]), isDigit(rune(id[i]))
		}
	}
	return string(out)
}

func stem(id string) string {
	if ext := path.Ext(id); !strings.ContainsFunc(ext, isDigit) {
		id = strings.TrimSuffix(id, ext)
	}
	return path.Base(id)
}

// soleNumber returns the number in id, or id itself unless there is just one.
func soleNumber(id string) string {
	if numbers := strings.FieldsFunc(id, func(r rune) bool { return !isDigit(r) }); len(numbers) == 1 {
		return input.Unpad(numbers[0])
	}
	return id
}

// A nearMiss counts the ids that match only when a spelling is set aside.
type nearMiss struct {
	spelling
	count        int
	ours, theirs string // the first such pair
}

func (n *nearMiss) add(ours, theirs []string) {
	byKey, isOurs, isTheirs := map[string]string{}, setOf(ours), setOf(theirs)
	for _, id := range theirs {
		if !isOurs[id] {
			byKey[n.key(id)] = id
		}
	}
	for _, id := range ours {
		if match, ok := byKey[n.key(id)]; ok && !isTheirs[id] {
			if n.count++; n.count == 1 {
				n.ours, n.theirs = id, match
			}
		}
	}
}

func (n nearMiss) String() string {
	return fmt.Sprintf("differ in %s, as %q does from %q in the judgements", n.cause, n.ours, n.theirs)
}

// likeliest returns the spelling that explains most misses, as count finds them.
// The later spellings are vaguer, so one must explain far more to be preferred.
func likeliest(count func(*nearMiss)) nearMiss {
	var best nearMiss
	for _, s := range spellings() {
		n := nearMiss{spelling: s}
		if count(&n); n.count > 2*best.count {
			best = n
		}
	}
	return best
}

func setOf(ids []string) map[string]bool {
	set := make(map[string]bool, len(ids))
	for _, id := range ids {
		set[id] = true
	}
	return set
}

// firstNotIn returns an id that others lack, or else the first.
func firstNotIn(ids, others []string) string {
	shared := setOf(others)
	return ids[max(slices.IndexFunc(ids, func(id string) bool { return !shared[id] }), 0)]
}

// runWarnings explains what is amiss when run is scored on the given topics.
func runWarnings(j *Judgements, run *Run, scored []string) []string {
	shared := Options{}.topics(j, run)
	if warning := topicMismatch(j, run.topics); warning != "" {
		return []string{warning}
	}
	var warnings []string
	if n := len(scored) - len(shared); n > 0 {
		warnings = append(warnings, fmt.Sprintf("the run has no hits for %d of %d topics, which score 0", n, len(scored)))
	}
	if n := len(j.topics) - len(scored); n > 0 && len(scored) == len(shared) {
		warnings = append(warnings, fmt.Sprintf("the run has no hits for %d of %d judged topics, which are left out; -c scores them as 0", n, len(j.topics)))
	}
	if warning := documentMismatch(j, run, shared); warning != "" {
		warnings = append(warnings, warning)
	}
	return warnings
}

// topicMismatch explains why some topics lack judgements while some judgements
// lack topics. Either alone is usual.
func topicMismatch(j *Judgements, topics []string) string {
	judged, shared := j.Topics(), 0
	for _, topic := range topics {
		if j.topics[topic] != nil {
			shared++
		}
	}
	if shared == len(topics) || shared == len(judged) {
		return ""
	}
	overlap := fmt.Sprintf("%d of %d topics have judgements, and %d judged topics are missing", shared, len(topics), len(judged)-shared)
	if near := likeliest(func(n *nearMiss) { n.add(topics, judged) }); near.count > 0 {
		return fmt.Sprintf("%s; their ids %s", overlap, near)
	}
	if numberedByPosition(judged, topics) {
		return overlap + "; the judgements seem to number the topics by position, as Cranfield's do: run them with --renumber"
	}
	if 2*shared < min(len(topics), len(judged)) {
		return fmt.Sprintf("%s; the topics have ids such as %q and the judgements %q: are they of one collection?",
			overlap, firstNotIn(topics, judged), firstNotIn(judged, topics))
	}
	return ""
}

// numberedByPosition reports whether the judged ids are nearly all of 1 to the
// number of topics, while many topics have other ids. It allows for a few
// topics that a run lacks because they had no hits.
func numberedByPosition(judged, topics []string) bool {
	slack := len(topics) / 20
	strays := func(ids []string) (n int) {
		for _, id := range ids {
			if position, err := strconv.Atoi(id); err != nil || position < 1 || position > len(topics)+slack {
				n++
			}
		}
		return n
	}
	return strays(judged) == 0 && strays(topics) > slack && 4*len(judged) >= 3*len(topics)
}

// documentMismatch looks at a sample of the topics for hits that would be judged
// if their ids were spelt otherwise, or for a run with hardly any that are.
func documentMismatch(j *Judgements, run *Run, topics []string) string {
	const sampleSize = 100
	var ours, theirs [][]string
	exact, possible := 0, 0
	for i := 0; i < len(topics); i += len(topics)/sampleSize + 1 {
		var retrieved, judged []string
		for _, hit := range run.rankings[topics[i]].sorted(nil) {
			if _, found := j.Grade(topics[i], hit.ID); found {
				exact++
			}
			retrieved = append(retrieved, hit.ID)
		}
		for _, group := range j.topics[topics[i]] {
			for id := range group {
				judged = append(judged, id)
			}
		}
		slices.Sort(judged)
		ours, theirs = append(ours, retrieved), append(theirs, judged)
		possible += min(len(retrieved), len(judged))
	}
	near := likeliest(func(n *nearMiss) {
		for i := range ours {
			n.add(ours[i], theirs[i])
		}
	})
	switch {
	case near.count > exact, near.cause == leadingZeros: // which is never chance
		return fmt.Sprintf("hits count as unjudged because their ids %s", near)
	case 50*exact < possible:
		return fmt.Sprintf("few or none of the hits are judged; they have ids such as %q and the judgements %q: "+
			"are they of one collection, with the same id field and the same numbering of topics?",
			firstNotIn(ours[0], theirs[0]), firstNotIn(theirs[0], ours[0]))
	}
	return ""
}

// gradeWarnings notices a level that no grade reaches, and Cleverdon's scale,
// on which 1 is the best grade.
func gradeWarnings(j *Judgements, measures []measure.Measure, level int) []string {
	scale := j.scale()
	if len(scale) > 0 && slices.Max(scale) < level {
		return []string{fmt.Sprintf("no document counts as relevant: the highest grade is %d, and the level (-l) is %d", slices.Max(scale), level)}
	}
	graded := slices.ContainsFunc(measures, func(m measure.Measure) bool { return m.Graded })
	if graded && slices.Equal(scale, []int{-1, 1, 2, 3, 4}) {
		return []string{"the grades are -1 and 1 to 4, like Cranfield's, where 1 is the best; " +
			"graded measures take 4 as the best unless --grades 1=4,2=3,3=2,4=1 turns them round"}
	}
	return nil
}
