package packed

import (
	"encoding/binary"
	"math/bits"
)

const (
	maxColumns = 6
	maxWidth   = 57 // so that any cell can be read with one 8-byte load
	// slack follows the last cell, so that the load stays within the table.
	slack = 8
)

// EncodeTable packs rows of integers below 1<<57, each column in as few bits as
// its greatest value needs. cell is called twice for each cell.
func EncodeTable(rows, columns int, cell func(row, column int) uint64) []byte {
	header := binary.LittleEndian.AppendUint32(nil, uint32(rows))
	stride := 0
	for column := range columns {
		var all uint64
		for row := range rows {
			all |= cell(row, column)
		}
		header = append(header, byte(bits.Len64(all)))
		stride += bits.Len64(all)
	}
	out := make([]byte, len(header)+(rows*stride+7)/8+slack)
	widths, cells := header[4:], out[copy(out, header):]
	bit := 0
	for row := range rows {
		for column, width := range widths {
			Put(cells, bit, cell(row, column))
			bit += int(width)
		}
	}
	return out
}

// EncodeInts packs a table of one column.
func EncodeInts[T uint32 | uint64](values []T) []byte {
	return EncodeTable(len(values), 1, func(row, _ int) uint64 { return uint64(values[row]) })
}

// Put sets the bits of value in data, from the given bit on. Eight bytes must
// be there to hold them.
func Put(data []byte, bit int, value uint64) {
	word := data[bit/8:]
	binary.LittleEndian.PutUint64(word, binary.LittleEndian.Uint64(word)|value<<(bit%8))
}

// Get returns the bits of data that start at the given bit and fall under mask.
func Get(data []byte, bit uint, mask uint64) uint64 {
	return binary.LittleEndian.Uint64(data[bit/8:]) >> (bit % 8) & mask
}

// A Table is rows of integers.
type Table struct {
	region Region
	cells  int // where they start
	rows   int
	stride uint
	shifts [maxColumns]uint16
	widths [maxColumns]uint8
}

func openTable(region Region, columns int) (Table, error) {
	header, err := region.Slice(0, 4+columns)
	if err != nil {
		return Table{}, err
	}
	t := Table{region: region, cells: len(header), rows: int(binary.LittleEndian.Uint32(header))}
	for column, width := range header[4:] {
		if width > maxWidth {
			return Table{}, region.Malformed()
		}
		t.shifts[column], t.widths[column] = uint16(t.stride), width
		t.stride += uint(width)
	}
	if t.cells+(t.rows*int(t.stride)+7)/8+slack != region.Len() {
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
	from, to := uint(i)*t.stride, uint(min(i+2, t.rows))*t.stride
	err := t.region.Check(t.cells+int(from/8), int((to+7)/8-from/8))
	return Row{t, uint(t.cells)*8 + from}, err
}

// A Row is one row of a Table.
type Row struct {
	table *Table
	bit   uint
}

// Get returns the cell in a column.
func (r Row) Get(column int) int {
	t := r.table
	return int(Get(t.region.data, r.bit+uint(t.shifts[column]), 1<<t.widths[column]-1))
}

// Range returns the cell in a column and the one below it, for a column of
// offsets in a table that has a closing row.
func (r Row) Range(column int) (from, to int) {
	return r.Get(column), Row{r.table, r.bit + r.table.stride}.Get(column)
}

// Column verifies the whole table and returns one column, for fast reading.
func (t *Table) Column(column int) (Ints, error) {
	cells, err := t.region.Slice(t.cells, t.region.Len()-t.cells)
	return Ints{cells, t.rows, t.stride, uint(t.shifts[column]), 1<<t.widths[column] - 1}, err
}

// Ints is a verified column of a Table, with values that fit 32 bits.
type Ints struct {
	cells         []byte
	rows          int
	stride, shift uint
	mask          uint64
}

// Len returns the number of values.
func (a *Ints) Len() int { return a.rows }

// At returns the ith value.
func (a *Ints) At(i int) uint32 { return uint32(Get(a.cells, uint(i)*a.stride+a.shift, a.mask)) }

// Search returns the first index whose value is at least target, in a column
// that is sorted, or Len if there is none.
func (a *Ints) Search(target uint32) int {
	low, high := 0, a.rows
	for low < high {
		if mid := (low + high) / 2; a.At(mid) < target {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return low
}
