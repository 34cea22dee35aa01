// Package table reads CSV, TSV and xlsx files. Each row becomes a document, with a
// string for each cell. The delimiter and the header are worked out from the first
// rows, and a warning tells of any guess.
package table

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/corpus/internal/format"
)

const (
	// A table's layout is judged by its first rows, up to either bound.
	sampleRows  = 50
	sampleBytes = 1 << 20

	// maxColumns is the most that Excel has.
	maxColumns = 16384
)

var errTooManyColumns = fmt.Errorf("the row has more cells than the limit of %d", maxColumns)

// A row is a line of CSV or a row of a sheet that is not empty.
type row struct {
	line  int
	cells []string
	stray bool // a quote at the start of a cell was taken as text
	err   error
}

func (r row) filled() int {
	n := 0
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// A table turns rows into documents, with a string for each cell.
type table struct {
	file *format.File

	// delimited says that the rows are CSV: they should have one width, and
	// numbers are as some locale writes them.
	delimited bool

	columns  []column
	width    int // of the header, up to its last name
	idColumn int // the one that gives ids unasked, or -1
	taken    map[string]bool
	object   format.ObjectWriter

	warnedShort, warnedQuote, warnedNumber, warnedOdd bool
}

type column struct {
	name    string
	unnamed bool // so an empty cell is no field
	hasText bool // some cell is not a number in any notation
}

// A missingIDError says that a table lacks the column that holds the ids.
type missingIDError struct {
	name    string
	columns []string
}

func (e *missingIDError) Error() string {
	return fmt.Sprintf("there is no column %q for the IDField option; the columns are %.200s", e.name, strings.Join(e.columns, ", "))
}

func (t *table) read(rows iter.Seq[row]) error {
	var sample []row
	size, started := 0, false
	for r := range rows {
		if started {
			if err := t.emit(r); err != nil {
				return err
			}
			continue
		}
		if r.line < t.file.Options.Header {
			continue
		}
		sample = append(sample, r)
		for _, cell := range r.cells {
			size += len(cell)
		}
		if started = len(sample) == sampleRows || size > sampleBytes && len(sample) > 1; started {
			if err := t.start(sample); err != nil {
				return err
			}
		}
	}
	if started || len(sample) == 0 {
		return nil
	}
	return t.start(sample)
}

// start names the columns, and emits the rest of the first rows.
func (t *table) start(sample []row) error {
	header, data := t.splitHeader(sample)
	if header.err != nil {
		return t.file.ErrorAt(header.line, "%w", header.err)
	}
	t.taken = map[string]bool{}
	t.nameColumns(header)
	t.idColumn = slices.IndexFunc(t.columns, func(c column) bool { return t.file.Options.IDField == "" && strings.EqualFold(c.name, "id") })
	if id := t.file.Options.IDField; id != "" && !t.taken[id] {
		missing := &missingIDError{name: id}
		for _, c := range t.columns {
			missing.columns = append(missing.columns, c.name)
		}
		return t.file.ErrorAt(header.line, "%w", missing)
	}
	if len(data) == 0 && !t.delimited { // the other sheets would hide that this one gave nothing
		t.file.Warn(header.line, "the sheet has only a header; to index that row, set the Header option to NoHeader")
	}
	for _, r := range data {
		if err := t.emit(r); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) nameColumns(header row) {
	names := make([]string, len(header.cells))
	for i, cell := range header.cells {
		names[i] = strings.Join(strings.Fields(cell), " ")
		t.taken[names[i]] = true
	}
	repeats := map[string]int{}
	for i, name := range names {
		if name == "" {
			t.addUnnamed()
			continue
		}
		if repeats[name]++; repeats[name] > 1 {
			name = t.freeName(name+"_", repeats[name])
			t.file.Warn(header.line, "the column name %q is repeated, so column %d is called %q", names[i], i+1, name)
		}
		t.columns, t.width = append(t.columns, column{name: name}), i+1
	}
}

func (t *table) addUnnamed() {
	t.columns = append(t.columns, column{name: t.freeName("column", len(t.columns)+1), unnamed: true})
}

// freeName takes the first name from prefix and n upwards that no column has.
func (t *table) freeName(prefix string, n int) string {
	for t.taken[prefix+strconv.Itoa(n)] {
		n++
	}
	t.taken[prefix+strconv.Itoa(n)] = true
	return prefix + strconv.Itoa(n)
}

func (t *table) emit(r row) error {
	if r.err == nil && t.delimited {
		r.err = t.checkShape(r)
	}
	if r.err != nil {
		return t.file.Reject(r.line, r.err)
	}
	for !t.delimited && len(t.columns) < len(r.cells) {
		t.addUnnamed()
	}
	t.checkOddRow(r)
	t.object.Reset()
	for i := range min(len(t.columns), max(t.width, len(r.cells))) {
		cell := ""
		if i < len(r.cells) {
			cell = r.cells[i]
		}
		if cell != "" && t.delimited {
			cell = t.number(&t.columns[i], cell, r.line)
		}
		if cell != "" || !t.columns[i].unnamed {
			t.object.AddString(t.columns[i].name, cell)
		}
	}
	return t.file.EmitRecord(r.line, t.object.Finish())
}

// checkShape refuses a row whose cells cannot all have names, and warns of the
// first that may have been misread.
func (t *table) checkShape(r row) error {
	if len(r.cells) > len(t.columns) && slices.ContainsFunc(r.cells[len(t.columns):], func(cell string) bool { return cell != "" }) {
		return fmt.Errorf("%d cells, but the table has %d columns; quote a cell that holds the delimiter, or check the Delimiter option and the Header option", len(r.cells), len(t.columns))
	}
	if len(r.cells) < t.width && !t.warnedShort {
		t.warnedShort = true
		t.file.Warn(r.line, "the row ends after %d of %d columns; missing cells are taken as empty", len(r.cells), t.width)
	}
	if r.stray && !t.warnedQuote {
		t.warnedQuote = true
		t.file.Warn(r.line, `a cell goes on after its closing quote, so its quotes are kept as text; inside quotes, write a quote as ""`)
	}
	return nil
}

// checkOddRow warns of the first row that may be a total or a note, not a record.
func (t *table) checkOddRow(r row) {
	if t.warnedOdd {
		return
	}
	switch first := r.cells[0]; {
	case strings.EqualFold(first, "total"), strings.EqualFold(first, "grand total"):
		t.file.Warn(r.line, "the row of totals is indexed like any other")
	case t.idColumn >= 0 && (t.idColumn >= len(r.cells) || r.cells[t.idColumn] == ""):
		t.file.Warn(r.line, "the row has nothing in column %q, so it is given an id", t.columns[t.idColumn].name)
	default:
		return
	}
	t.warnedOdd = true
}

// number rewrites a number with separators if the decimal mark is known, and
// otherwise warns of the first in a column of numbers.
func (t *table) number(c *column, cell string, line int) string {
	if mark := t.file.Options.Decimal; mark != 0 {
		if plain, ok := plainNumber(cell, mark); ok && !format.IsIDName(c.name) && c.name != t.file.Options.IDField {
			return plain
		}
		return cell
	}
	if c.hasText || t.warnedNumber || IsNumber(cell) {
		return cell
	}
	if c.hasText = !isNumeric(cell); !c.hasText {
		t.warnedNumber = true
		t.file.Warn(line, "%q in column %q is kept as text; to filter and sort it as a number, set the Decimal option to comma or point", cell, c.name)
	}
	return cell
}
