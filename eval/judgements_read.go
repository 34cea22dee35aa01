package eval

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/eval/internal/input"
)

// ReadJudgements reads relevance judgements in any of these forms:
//
//	topic 0 document grade   TREC
//	topic document grade     BEIR, with tabs and a header; Cranfield
//	topic document 0 0       SMART: each is relevant, and "01" is 1
//	topic document           each is relevant; documents are numbers
func ReadJudgements(src Source) (*Judgements, error) { return readJudgements(src, false) }

// ReadGroupJudgements reads trec_eval's qrels_jg form, whose second column names
// a group of assessors. A measure is then the mean of its value for each group.
func ReadGroupJudgements(src Source) (*Judgements, error) { return readJudgements(src, true) }

type judgementRow struct {
	line  int
	cells []string
}

type judgement struct {
	topic, group, document string
	grade                  int
}

func readJudgements(src Source, grouped bool) (*Judgements, error) {
	f, err := src.open()
	if err != nil {
		return nil, err
	}
	defer f.Close()
	rows, err := readJudgementRows(f)
	if err != nil {
		return nil, err
	}
	j, smart := &Judgements{}, isSMART(rows)
	lines := make(map[judgement]int, len(rows))
	for _, row := range rows {
		one, err := parseJudgement(row.cells, smart)
		if err != nil {
			return nil, f.ErrorAt(row.line, "%w", err)
		}
		if !grouped {
			one.group = ""
		}
		key := judgement{topic: escapeTopicID(one.topic), group: one.group, document: escapeID(one.document)}
		if first := lines[key]; first != 0 {
			return nil, f.ErrorAt(row.line, "topic %s has document %s twice; the first is on line %d", one.topic, one.document, first)
		}
		lines[key] = row.line
		j.group(key.topic, key.group)[key.document] = one.grade
	}
	return j, nil
}

// readJudgementRows returns at least one row, all of 2, 3 or 4 cells alike.
func readJudgementRows(f *input.File) ([]judgementRow, error) {
	var rows []judgementRow
	var header []string
	var places []int
	for line := range f.Records() {
		cells := judgementCells(line)
		if len(rows) == 0 && isJudgementHeader(cells) {
			header, places = cells, judgementColumns(cells)
		}
		if len(cells) == 0 || slices.Equal(cells, header) {
			continue
		}
		if places != nil {
			if len(cells) <= slices.Max(places) || len(cells) > len(header) {
				return nil, f.Errorf("%d columns, but the header has %d", len(cells), len(header))
			}
			cells = []string{cells[places[0]], cells[places[1]], cells[places[2]]}
		}
		switch {
		case len(rows) > 0 && len(cells) != len(rows[0].cells):
			return nil, f.Errorf("%d columns, but line %d has %d", len(cells), rows[0].line, len(rows[0].cells))
		case len(cells) >= runColumns && isNumber(cells[runRank]) && isNumber(cells[runScore]):
			return nil, f.Errorf("this looks like a run, not judgements; eval and compare take the judgements first")
		case len(cells) < 2 || len(cells) > 4, len(cells) == 2 && !isNumber(cells[1]): // which may be topics
			return nil, f.Errorf(`expected a judgement, such as "topic 0 document grade", but found %.60q`, line)
		}
		rows = append(rows, judgementRow{f.Line(), cells})
	}
	if f.Err() == nil && len(rows) == 0 {
		return nil, fmt.Errorf("%s: there are no judgements", f.Name)
	}
	return rows, f.Err()
}

// judgementCells splits a line at tabs alone where that gives a whole judgement,
// so that its ids may hold spaces.
func judgementCells(line []byte) []string {
	// As in a run, the spaces of other scripts are part of an id.
	words := strings.FieldsFunc(string(bytes.TrimSpace(line)), func(r rune) bool { return r == ' ' || r == '\t' })
	if bytes.ContainsRune(line, '\t') {
		cells := input.Cells(line, "\t")
		whole := len(cells) >= 3 && !slices.Contains(cells, "") && !strings.Contains(cells[len(cells)-1], " ")
		mixed := len(cells) == 3 && len(words) == 4 && (words[1] == "0" || words[1] == "Q0")
		if whole && !mixed || len(cells) == len(words) {
			return cells
		}
	}
	for _, sep := range []string{",", ";"} {
		if cells := input.Cells(line, sep); len(words) < 3 && (len(cells) >= 3 || len(cells) == 0) {
			return cells
		}
	}
	return words
}

func isJudgementHeader(cells []string) bool {
	return len(cells) > 1 && input.TopicColumn(cells) >= 0 && !slices.ContainsFunc(cells, isNumber)
}

// judgementColumns returns the places of the topic, the document and the grade,
// or nil unless header names all three.
func judgementColumns(header []string) []int {
	places := []int{
		input.TopicColumn(header),
		input.Column(header, "corpusid", "docid", "docno", "documentid", "document", "doc", "pid"),
		input.Column(header, "relevance", "rel", "grade", "label", "score"),
	}
	if slices.Min(places) < 0 {
		return nil
	}
	return places
}

// looksLikeJudgement reports whether line could start a file of judgements.
func looksLikeJudgement(line []byte) bool {
	cells := judgementCells(line)
	switch {
	case len(cells) < 3 || len(cells) > 4:
		return false
	case len(cells) == 3 && cells[1] == "Q0":
		return false // a run's line, cut short
	}
	return isJudgementHeader(cells) || isNumber(cells[len(cells)-1])
}

// isSMART tells "topic document 0 0" from TREC's four columns, of which the
// second is the constant one.
func isSMART(rows []judgementRow) bool {
	isZero := func(cell string) bool { return strings.Trim(cell, "0.") == "" }
	for _, row := range rows {
		if len(row.cells) != 4 || !isZero(row.cells[2]) || !isZero(row.cells[3]) {
			return false
		}
	}
	return slices.ContainsFunc(rows, func(row judgementRow) bool { return row.cells[1] != "0" && row.cells[1] != "Q0" })
}

func parseJudgement(cells []string, smart bool) (judgement, error) {
	switch {
	case slices.Contains(cells, ""):
		return judgement{}, errors.New("a column is empty")
	case smart:
		return judgement{topic: input.Unpad(cells[0]), document: input.Unpad(cells[1]), grade: 1}, nil
	case len(cells) == 2:
		return judgement{topic: cells[0], document: cells[1], grade: 1}, nil
	}
	last := len(cells) - 1
	grade, err := strconv.ParseFloat(cells[last], 64)
	if err != nil || grade != math.Trunc(grade) || math.Abs(grade) > math.MaxInt32 {
		return judgement{}, fmt.Errorf("the grade %.40q is not a whole number", cells[last])
	}
	one := judgement{topic: cells[0], document: cells[last-1], grade: int(grade)}
	if len(cells) == 4 {
		one.group = cells[1]
	}
	return one, nil
}
