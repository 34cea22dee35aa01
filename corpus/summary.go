package corpus

import "slices"

// A Summary stays small however much is read.
const (
	maxExamples = 3
	maxWarnings = 50
)

// A Summary tells what was read, what was skipped and why.
type Summary struct {
	// Read has a tally for each format, in the order that they were met.
	Read []Tally

	// PassedOver has a tally for each reason. A folder counts as one file.
	PassedOver []Tally

	// Incomplete says that something that may exist could not be read, or was
	// past the bounds of a crawl. What was not met is then not known to be gone.
	Incomplete bool

	// Warnings holds the first warnings, each starting with its place, and
	// MoreWarnings counts the rest.
	Warnings     []string
	MoreWarnings int
}

// A Tally counts the files of one format, or skipped for one reason.
type Tally struct {
	Name             string
	Files, Documents int
	Examples         []string // the first few files
}

func (s *Summary) add(more Summary) {
	for _, t := range more.Read {
		s.Read = addTally(s.Read, t)
	}
	for _, t := range more.PassedOver {
		s.PassedOver = addTally(s.PassedOver, t)
	}
	for _, warning := range more.Warnings {
		s.warn(warning)
	}
	s.Incomplete = s.Incomplete || more.Incomplete
	s.MoreWarnings += more.MoreWarnings
}

func (s *Summary) warn(warning string) {
	if len(s.Warnings) < maxWarnings {
		s.Warnings = append(s.Warnings, warning)
	} else {
		s.MoreWarnings++
	}
}

func addTally(tallies []Tally, more Tally) []Tally {
	i := slices.IndexFunc(tallies, func(t Tally) bool { return t.Name == more.Name })
	if i < 0 {
		i, tallies = len(tallies), append(tallies, Tally{Name: more.Name})
	}
	t := &tallies[i]
	t.Files += more.Files
	t.Documents += more.Documents
	t.Examples = append(t.Examples, more.Examples[:min(len(more.Examples), maxExamples-len(t.Examples))]...)
	return tallies
}
