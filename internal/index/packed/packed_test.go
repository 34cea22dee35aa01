package packed

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// A veil is a Guard whose bytes are wrong until it has passed them, so that a
// reader who skips a check reads rubbish.
type veil struct{ shown, real []byte }

func veiled(data []byte) Region {
	v := &veil{make([]byte, len(data)), data}
	for i, b := range data {
		v.shown[i] = ^b
	}
	return NewRegion(v.shown, v)
}

func (v *veil) Check(offset, length int) error {
	if offset < 0 {
		return errors.New("out of bounds")
	}
	copy(v.shown[offset:offset+length], v.real[offset:])
	return nil
}

func TestParts(t *testing.T) {
	parts := [][]byte{[]byte("abc"), {}, []byte("12345678"), []byte("z")}
	for i, want := range parts {
		part, partErr := veiled(Join(parts...)).Part(i)
		got, err := part.Slice(0, part.Len())
		if partErr != nil || err != nil || !bytes.Equal(got, want) || part.offset%8 != 0 {
			t.Errorf("part %d is %q at %d (%v, %v), want %q", i, got, part.offset, partErr, err, want)
		}
		if _, err := part.Slice(1, part.Len()); err == nil {
			t.Errorf("part %d can be read past its end", i)
		}
	}
}

func TestTableEqualsItsCells(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, rows := range []int{0, 1, 2, 63, 64, 65, 66, 128, 129, 300} {
		for columns := 1; columns <= 6; columns++ {
			cells := make([]int, rows*columns)
			for column := range columns {
				base, spread := r.IntN(1<<47), 1<<(r.IntN(48)*r.IntN(2))
				for row := range rows {
					cells[row*columns+column] = base + r.IntN(spread)
				}
			}
			checkTable(t, cells, columns)
		}
	}
	checkTable(t, slices.Concat(make([]int, 6), slices.Repeat([]int{1<<48 - 1}, 6)), 6)
}

func checkTable(t *testing.T, cells []int, columns int) {
	t.Helper()
	rows := len(cells) / columns
	data := Join(EncodeTable(rows, columns, func(i int, row []int) { copy(row, cells[i*columns:]) }))
	for i := range rows + 1 {
		table, tableErr := veiled(data).Table(0, columns)
		row, err := table.Row(i)
		if tableErr != nil || table.Len() != rows || (err != nil) != (i == rows) {
			t.Fatalf("row %d of %d: %v, %v", i, rows, tableErr, err)
		}
		for column := 0; column < columns && i < rows; column++ {
			at := i*columns + column
			if got := row.Get(column); got != cells[at] {
				t.Fatalf("row %d of %d, column %d: %d, want %d", i, rows, column, got, cells[at])
			}
			if i+1 == rows {
				continue
			}
			if _, below := row.Range(column); below != cells[at+columns] {
				t.Fatalf("below row %d of %d, column %d: %d, want %d", i, rows, column, below, cells[at+columns])
			}
		}
	}
}

func TestIntsEqualASlice(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	for width := range 33 {
		values := make([]uint32, r.IntN(100))
		for i := range values {
			values[i] = uint32(r.Uint64N(1 << width))
		}
		slices.Sort(values)
		ints, err := veiled(Join(EncodeInts(values))).Ints(0)
		if err != nil || ints.Len() != len(values) {
			t.Fatalf("width %d: %d values, %v", width, ints.Len(), err)
		}
		for i, value := range values {
			if want, _ := slices.BinarySearch(values, value+1); ints.At(i) != value || ints.Search(value+1) != want {
				t.Fatalf("width %d: value %d is %d, want %d, or is not found", width, i, ints.At(i), value)
			}
		}
	}
}

func TestStringsEqualASlice(t *testing.T) {
	texts := []string{""}
	for i := range 200 {
		texts = append(texts, fmt.Sprint(3*i))
	}
	slices.Sort(texts)
	list, err := veiled(Join(EncodeStrings(len(texts), func(i int) string { return texts[i] }))).Strings(0)
	if _, pastErr := list.At(len(texts)); err != nil || pastErr == nil {
		t.Fatalf("opening gives %v, and reading past the end %v", err, pastErr)
	}
	for n := range 700 {
		want, wantOK := slices.BinarySearch(texts, fmt.Sprint(n))
		if got, ok, err := Find(0, list.Len(), list.At, fmt.Sprint(n)); got != want || ok != wantOK || err != nil {
			t.Fatalf("Find(%d) = %d, %v, %v; want %d, %v", n, got, ok, err, want, wantOK)
		}
	}
}

func TestShortDataIsAnError(t *testing.T) {
	ints, table := EncodeInts([]uint32{1, 2, 3}), EncodeTable(3, 1, func(int, []int) {})
	for size := range len(table) {
		region := NewRegion(Join(ints[:min(size, len(ints)-1)], table[:size]), nil)
		_, intsErr := region.Ints(0)
		_, tableErr := region.Table(1, 1)
		_, partErr := region.Part(100)
		if intsErr == nil || tableErr == nil || partErr == nil {
			t.Errorf("%d bytes give %v, %v, %v", size, intsErr, tableErr, partErr)
		}
	}
}
