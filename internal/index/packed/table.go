package packed

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A table's rows come in groups, and a cell is stored as its distance from the
// least of its column in its group. Offsets, and the numbers of things that are
// in nearly the same order as the rows, then take a few bits each. A group also
// repeats the first row of the next, so that Row.Range stays within it.
const (
	groupRows   = 64
	tableHeader = 4
)

// EncodeTable packs rows of up to six integers below 1<<48. fill sets the cells
// of a row, which start as zeros.
func EncodeTable(rows, columns int, fill func(row int, cells []int)) []byte {
	directory := binary.LittleEndian.AppendUint32(nil, uint32(rows))
	var body []byte
	buf := make([]int, min(groupRows+1, rows)*columns)
	for first := 0; first < rows; first += groupRows {
		cells := buf[:min(groupRows+1, rows-first)*columns]
		clear(cells)
		for i := 0; i < len(cells); i += columns {
			fill(first+i/columns, cells[i:i+columns])
		}
		frames, stride := frameColumns(cells, columns)
		directory = binary.LittleEndian.AppendUint64(directory, uint64(len(body))<<16|uint64(stride))
		for _, f := range frames {
			directory = binary.LittleEndian.AppendUint64(directory, uint64(f))
		}
		body = appendGroup(body, cells, frames, stride)
	}
	return slices.Concat(directory, body, make([]byte, slack))
}

// A frame says how one column of one group is stored.
type frame uint64

func (f frame) base() int   { return int(f >> 16) }
func (f frame) shift() uint { return uint(uint8(f >> 8)) } // from the start of a row
func (f frame) width() uint { return uint(f & 63) }

func frameColumns(cells []int, columns int) (frames []frame, stride int) {
	for column := range columns {
		least, greatest := cells[column], cells[column]
		for i := column; i < len(cells); i += columns {
			least, greatest = min(least, cells[i]), max(greatest, cells[i])
		}
		width := bits.Len(uint(greatest - least))
		frames = append(frames, frame(least)<<16|frame(stride)<<8|frame(width))
		stride += width
	}
	return frames, stride
}

func appendGroup(dst []byte, cells []int, frames []frame, stride int) []byte {
	start, size := len(dst), (len(cells)/len(frames)*stride+7)/8
	dst = append(dst, make([]byte, size+slack)...)
	bit := 0
	for row := range slices.Chunk(cells, len(frames)) {
		for column, f := range frames {
			Put(dst[start:], bit, uint64(row[column]-f.base()))
			bit += int(f.width())
		}
	}
	return dst[:start+size]
}

// A Table is rows of integers, each verified when it is read.
type Table struct {
	region    Region
	rows      int
	entrySize int // of a group's entry in the directory
	body      int // where the cells start
}

func openTable(region Region, columns int) (Table, error) {
	header, err := region.Slice(0, tableHeader)
	if err != nil {
		return Table{}, err
	}
	t := Table{region: region, rows: int(binary.LittleEndian.Uint32(header)), entrySize: 8 * (1 + columns)}
	t.body = tableHeader + (t.rows+groupRows-1)/groupRows*t.entrySize
	if t.body+slack > region.Len() {
		return Table{}, region.Malformed()
	}
	return t, nil
}

// Len returns the number of rows.
func (t *Table) Len() int { return t.rows }

// Row returns row i, and verifies only that row and the next.
func (t *Table) Row(i int) (Row, error) {
	if uint(i) >= uint(t.rows) {
		return Row{}, t.region.Malformed()
	}
	entry := tableHeader + int(uint(i)/groupRows)*t.entrySize
	if err := t.region.Check(entry, t.entrySize); err != nil {
		return Row{}, err
	}
	place := binary.LittleEndian.Uint64(t.region.data[entry:])
	stride := uint(uint16(place))
	bit := 8*(uint(t.body)+uint(place>>16)) + uint(i)%groupRows*stride
	size := min(int(2*stride/8+2), t.region.Len()-int(bit/8))
	return Row{t, entry + 8, bit, stride}, t.region.Check(int(bit/8), size)
}

// A Row is one row of a Table.
type Row struct {
	table       *Table
	frames      int // where those of its group are
	bit, stride uint
}

// Get returns the cell in a column.
func (r Row) Get(column int) int {
	data := r.table.region.data
	f := frame(binary.LittleEndian.Uint64(data[r.frames+8*column:]))
	return f.base() + int(Get(data, r.bit+f.shift(), 1<<f.width()-1))
}

// Range returns the cell in a column and the one below it, for a column of
// offsets in a table that has a closing row.
func (r Row) Range(column int) (from, to int) {
	from = r.Get(column)
	r.bit += r.stride
	return from, r.Get(column)
}
