package segment

import (
	"bytes"
	"encoding/binary"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/column"
	"github.com/nearword/nearword/internal/docstore"
	"github.com/nearword/nearword/internal/document"
)

// ItemGap is the number of empty positions between two values of one field,
// such as the items of an array. No phrase may be loose enough to bridge it.
const ItemGap = 100

// What a token, a run and a distinct term cost in memory by the time that the
// segment is written, in bytes.
const (
	tokenCost = 8
	runCost   = 64
	termCost  = 220
)

// An inverter is one worker's share of a Builder. It turns text into numbers,
// by tables of its own, so that workers share nothing until the segment is written.
type inverter struct {
	analyzer *analysis.Analyzer
	terms    map[string]uint32 // a term's number, doubled, plus 1 if it is a stop word
	forms    []string
	counts   []uint32 // of each term's tokens
	fields   map[string]*localField

	walker      document.Walker
	packer      docstore.Packer
	text, value []byte
	tokens      []byte
	spare       []byte // the JSON of the last chunk, for another to reuse
	grown       int    // memory gained during this chunk
}

// A localField is one inverter's share of a field.
type localField struct {
	number uint32 // in the segment, once it is being written
	column fieldColumn
	doc    uint32 // the last document that had words in it, plus 1
	next   uint32 // the position of that document's next value
}

// A run is the tokens of consecutive values of one field of one document. Each
// token is two varints: its term, and how far its position is from the last.
type run struct {
	field      *localField
	length     length
	start, end uint32 // in the chunk's tokens
	last       uint32 // position
}

func newInverter(analyzer *analysis.Analyzer) *inverter {
	return &inverter{analyzer: analyzer, terms: map[string]uint32{}, fields: map[string]*localField{}}
}

// invert analyses and compresses a chunk, and returns the memory that this adds.
func (v *inverter) invert(c *chunk) int {
	v.tokens, v.grown = v.tokens[:0], 0
	doc := c.first
	for line := range bytes.Lines(c.json) {
		object, unlisted := line[:len(line)-1], c.unlisted[doc-c.first]
		v.packer.Add(object)
		v.walker.Walk(object, func(name []byte, value document.Value) {
			field, kind, text := v.field(name), value.Kind(), value.Text(&v.text)
			v.addValue(field, doc, kind, text)
			if (kind == document.String || kind == document.Number) && (unlisted == "" || string(name) != unlisted) {
				v.addText(c, field, doc, text)
			}
		})
		doc++
	}
	c.blocks, c.tokens = v.packer.Take(true), bytes.Clone(v.tokens)
	v.spare, c.json, c.unlisted = c.json, nil, nil
	for _, block := range c.blocks {
		v.grown += len(block.Data)
	}
	return v.grown + len(c.tokens) + runCost*len(c.runs)
}

func (v *inverter) field(name []byte) *localField {
	field := v.fields[string(name)]
	if field == nil {
		field = &localField{}
		v.fields[string(name)] = field
	}
	return field
}

func (v *inverter) addValue(field *localField, doc uint32, kind document.Kind, text []byte) {
	c := &field.column
	v.grown -= c.values.Size()
	if c.prose || len(text) > maxColumnValue {
		c.giveUp()
		return
	}
	v.value = column.AppendValue(v.value[:0], kind, text)
	c.values.Add(doc, v.value)
	v.grown += c.values.Size()
}

func (v *inverter) addText(c *chunk, field *localField, doc uint32, text []byte) {
	if field.doc != doc+1 {
		field.doc, field.next = doc+1, 0
	}
	if n := len(c.runs); n == 0 || c.runs[n-1].field != field || c.runs[n-1].length.doc != doc {
		c.runs = append(c.runs, run{field: field, length: length{doc: doc}, start: uint32(len(v.tokens))})
	}
	r, base := &c.runs[len(c.runs)-1], field.next
	for token := range v.analyzer.Tokens(text) {
		term, ok := v.terms[string(token.Form)]
		if !ok {
			term = v.addTerm(string(token.Form))
		}
		position := base + uint32(token.Position)
		v.tokens = binary.AppendUvarint(v.tokens, uint64(term/2))
		v.tokens = binary.AppendUvarint(v.tokens, uint64(position-r.last))
		v.counts[term/2]++
		v.grown += tokenCost
		r.last, field.next = position, position+1+ItemGap
		if token.Kind == analysis.Word || token.Kind == analysis.Character {
			r.length.words++
			r.length.content += 1 - term%2
		}
	}
	if r.end = uint32(len(v.tokens)); r.start == r.end {
		c.runs = c.runs[:len(c.runs)-1]
	}
}

func (v *inverter) addTerm(form string) uint32 {
	term := 2 * uint32(len(v.forms))
	if v.analyzer.IsStop(form) {
		term++
	}
	v.terms[form], v.forms, v.counts = term, append(v.forms, form), append(v.counts, 0)
	v.grown += termCost + 2*len(form)
	return term
}
