package eval

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/nearword/nearword/eval/internal/input"
)

// The columns of a run. The second, and any after the last, mean nothing.
const (
	runTopic = iota
	_
	runDocument
	runRank
	runScore
	runName
	runColumns
)

// ReadRun reads a TREC run, whose lines may be in any order. Like trec_eval, it
// ignores the ranks and takes the run's name from the last line.
func ReadRun(src Source) (*Run, error) {
	f, err := src.open()
	if err != nil {
		return nil, err
	}
	defer f.Close()

	run := &Run{}
	var columns [][]byte
	for line := range f.Records() {
		columns = input.Columns(columns[:0], line)
		if len(columns) < runColumns && len(run.topics) == 0 && looksLikeJudgement(line) {
			return nil, f.Errorf("this looks like judgements, not a run; eval and compare take the judgements first")
		}
		err := run.addLine(columns, f.Line())
		if err != nil && bytes.Count(line, []byte("\t")) == runColumns-1 {
			err = run.addLine(tabbedColumns(line), f.Line())
		}
		if err != nil {
			return nil, f.Errorf("%w", err)
		}
	}
	if f.Err() != nil {
		return nil, f.Err()
	}
	if len(run.topics) == 0 {
		return nil, fmt.Errorf("%s: the run is empty", f.Name)
	}
	if err := run.checkDuplicates(f); err != nil {
		return nil, err
	}
	return run, nil
}

// tabbedColumns reads a line from a spreadsheet, whose cells may be quoted or hold spaces.
func tabbedColumns(line []byte) (columns [][]byte) {
	for _, cell := range input.Cells(line, "\t") {
		if cell != "" {
			columns = append(columns, []byte(cell))
		}
	}
	return columns
}

func (r *Run) addLine(columns [][]byte, line int) error {
	score, err := scoreOf(columns)
	if err != nil {
		return err
	}
	topic := escapeColumn(columns[runTopic])
	k := r.rankings[string(topic)]
	if k == nil {
		k = r.rankingLikeLast()
		if err := r.put(string(topic), k); err != nil {
			return err
		}
	}
	k.ids.Write(escapeColumn(columns[runDocument]))
	if uint64(k.ids.Len()) > math.MaxUint32 {
		return fmt.Errorf("the ids of topic %s pass the limit of 4 GiB", topic)
	}
	k.entries = append(k.entries, entry{score, uint32(k.ids.Len()), uint32(line)})
	if r.Name != string(columns[runName]) {
		r.Name = string(columns[runName])
	}
	return nil
}

func scoreOf(columns [][]byte) (float64, error) {
	if len(columns) < runColumns {
		return 0, fmt.Errorf(`a run needs 6 columns, "topic Q0 document rank score name", but this line has %d`, len(columns))
	}
	// An id with a space shifts the columns, and would make the rank the score.
	if len(columns) > runColumns && isNumber(columns[runName]) {
		return 0, fmt.Errorf("%d columns, with a number in place of the run's name; does an id hold a space?", len(columns))
	}
	score, err := strconv.ParseFloat(string(columns[runScore]), 64)
	if err != nil || math.IsNaN(score) {
		return 0, fmt.Errorf("the score %.40q is not a number%s", columns[runScore], scoreHint(columns))
	}
	return score, nil
}

func scoreHint(columns [][]byte) string {
	switch {
	case isNumber(bytes.Replace(columns[runScore], []byte(","), []byte("."), 1)):
		return "; write a decimal point, not a comma"
	case len(columns) > runColumns:
		return "; does an id hold a space?"
	}
	return ""
}

func isNumber[T string | []byte](text T) bool {
	if len(text) == 0 || text[0] > '9' { // spares the cost of an error for most names
		return false
	}
	_, err := strconv.ParseFloat(string(text), 64)
	return err == nil
}

// rankingLikeLast returns an empty ranking with room for as much as the topic
// before. Topics are mostly of one size, so a large run leaves little garbage.
func (r *Run) rankingLikeLast() *ranking {
	k := &ranking{}
	if len(r.topics) > 0 {
		last := r.rankings[r.topics[len(r.topics)-1]]
		k.ids.Grow(last.ids.Len() + last.ids.Len()/32)
		k.entries = make([]entry, 0, len(last.entries))
	}
	return k
}

func (r *Run) checkDuplicates(f *input.File) error {
	seen := map[string]int{}
	for _, topic := range r.topics {
		k := r.rankings[topic]
		if len(seen) > 8*len(k.entries) { // clearing takes as long as the map is large
			seen = map[string]int{}
		}
		if first, second, found := k.duplicate(seen); found {
			return f.ErrorAt(int(k.entries[second].line), "topic %s has document %s twice; the first is on line %d",
				topic, k.id(second), k.entries[first].line)
		}
	}
	return nil
}
