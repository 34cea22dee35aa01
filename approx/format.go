package approx

import (
	"encoding/binary"
	"errors"
	"fmt"
	"unsafe"
)

// A dictionary's bytes are a header, thirteen columns, and eight zero bytes that
// let any value be fetched with one 64-bit load. Everything is little-endian.
//
//	header   "nwd", the version (1), then for each column its number of values
//	         (4 bytes) and their width in bits (1 byte)
//	column   values of that width, lowest bit first, padded to a whole byte
//
// Each column is as narrow as its greatest value allows, so an id takes 18 bits
// among 220,000 words and 2 among three. The columns are, in order:
//
//	text     the sorted words, end to end, a byte a value
//	offsets  where each word begins in text, then where the last one ends
//	letters  each word's letterSet
//	buckets  where each bucket of the deletion table begins in entries, then the end
//	entries  word ids, ascending within a bucket
//	order    word ids as the BK-tree arranges them: each subtree is one run
//	tree     the BK-tree, as three columns of nodes over order
//	trie     the top of the words' trie, as three columns of nodes over ids
//	below    for each node of the trie, the letterSet of all that follows its prefix
//
// Nodes are numbered breadth first from the root, 0. Their columns are:
//
//	labels   what leads from the parent to the node
//	starts   where its run begins; it ends at the next sibling's, or with the parent's
//	children its first child, then one more value; the next node's marks the end
//
// For "ox", "oxen" and "yak", text is "oxoxenyak", and offsets holds 0, 2, 6, 9
// in four bits each: the bytes 0x20 0x96. The trie is a root without children,
// since three words are quicker read than searched.
//
// The hash of the deletion table and the letter classes are part of the format.
const (
	magic       = "nwd"
	version     = 1
	columnCount = 13
	headerSize  = len(magic) + 1 + 5*columnCount
	paddingSize = 8
)

// ErrDamaged is wrapped by the errors for bytes that are not a sound dictionary.
var ErrDamaged = errors.New("damaged dictionary")

// A Guard vouches for the bytes of a stored dictionary, by checksums for example.
type Guard interface {
	// Check returns an error unless data[offset:offset+length] is intact.
	// It may be called from many goroutines.
	Check(offset, length int) error
}

// OpenDictionary reads in place what [Dictionary.Bytes] returned, in constant
// time. The data must stay unchanged while the dictionary or its words are in use.
//
// No byte is used before guard, which may be nil, has passed it. Without a
// guard, damage gives an error or a wrong answer, but never a panic.
func OpenDictionary(data []byte, guard Guard) (*Dictionary, error) {
	if len(data) < headerSize+paddingSize {
		return nil, fmt.Errorf("%w: only %d bytes", ErrDamaged, len(data))
	}
	d := &Dictionary{data: data, guard: guard}
	d.trusted.Store(guard == nil)
	if guard != nil {
		if err := guard.Check(0, headerSize); err != nil {
			return nil, err
		}
	}
	if string(data[:len(magic)]) != magic {
		return nil, fmt.Errorf("%w: it does not begin with %q", ErrDamaged, magic)
	}
	if found := data[len(magic)]; found != version {
		return nil, fmt.Errorf("dictionary format %d cannot be read, only %d; build it again", found, version)
	}
	if !d.locateColumns() {
		return nil, fmt.Errorf("%w: its header does not fit its %d bytes", ErrDamaged, len(data))
	}
	d.words = unsafe.String(unsafe.SliceData(d.text.data), d.text.count)
	return d, nil
}

// locateColumns reads the header, and reports whether it makes sense.
func (d *Dictionary) locateColumns() bool {
	header, offset := d.data[len(magic)+1:], headerSize
	for i, c := range [columnCount]*column{
		&d.text, &d.offsets, &d.letters, &d.buckets, &d.entries, &d.order,
		&d.tree.labels, &d.tree.starts, &d.tree.children,
		&d.trie.labels, &d.trie.starts, &d.trie.children, &d.below,
	} {
		count, width := binary.LittleEndian.Uint32(header[5*i:]), uint64(header[5*i+4])
		size := (uint64(count)*width + 7) / 8
		if width < 1 || width > 32 || size > uint64(len(d.data)-paddingSize-offset) {
			return false
		}
		*c = column{data: d.data[offset:], offset: offset, count: count, width: width, mask: 1<<width - 1}
		offset += int(size)
	}
	return offset+paddingSize == len(d.data) && d.text.width == 8 && d.buckets.count >= 2 &&
		d.offsets.count > 0 && d.offsets.count-1 == d.letters.count && d.order.count == d.letters.count
}

// encode lays out a dictionary from its words and the columns that follow text.
func encode(words []string, textSize int, columns [columnCount - 1][]uint32) []byte {
	header := append([]byte(magic), version)
	header = append(binary.LittleEndian.AppendUint32(header, uint32(textSize)), 8)
	size := headerSize + textSize + paddingSize
	var widths [len(columns)]int
	for i, values := range columns {
		widths[i] = widthOf(values)
		header = append(binary.LittleEndian.AppendUint32(header, uint32(len(values))), byte(widths[i]))
		size += (len(values)*widths[i] + 7) / 8
	}
	data := append(make([]byte, 0, size), header...)
	for _, word := range words {
		data = append(data, word...)
	}
	for i, values := range columns {
		data = appendPacked(data, values, widths[i])
	}
	return data[:size]
}
