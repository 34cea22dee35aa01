package segment

import (
	"bytes"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/intern"
)

// ItemGap is the number of empty positions between two values of one field,
// such as the items of an array. No phrase may be loose enough to bridge it.
const ItemGap = 100

// A lexicon numbers the forms that any of a Builder's workers has met.
type lexicon struct {
	mu    sync.Mutex
	forms intern.Table
}

// number returns the number of a form, and the memory that this adds.
func (l *lexicon) number(form []byte) (n uint32, grown int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	n, added := l.forms.Add(form)
	if added {
		grown = termCost + termByteCost*len(form)
	}
	return n, grown
}

// An inverter is one worker's share of a Builder. It turns text into numbers
// by tables of its own, and asks the lexicon only about a form that is new to it.
type inverter struct {
	analyzer *analysis.Analyzer
	lexicon  *lexicon

	forms  intern.Table
	terms  []localTerm // for each of forms
	names  intern.Table
	fields []localField // for each of names

	walker      document.Walker
	packer      docstore.Packer
	text, value []byte
	tokens      []byte    // of the chunk at hand
	runs        []run     // likewise
	spare       []byte    // the JSON of the last chunk, for another to reuse
	grown       footprint // memory gained during this chunk
}

type localTerm struct {
	number uint32 // in the lexicon
	tokens uint32
	stop   bool
}

type localField struct {
	number uint32 // in the segment, once it is being written
	column fieldColumn
	doc    uint32 // the last document that had words in it, plus 1
	next   uint32 // the position of that document's next value
}

// A run is the tokens of consecutive values of one field of one document. Each
// token is two varints: its term, and how far its position is from the last.
type run struct {
	field      uint32 // as its inverter numbers them
	length     length
	start, end uint32 // in the chunk's tokens
	last       uint32 // position
}

// invert analyses and compresses a chunk, and returns the memory that this adds.
func (v *inverter) invert(c *chunk) footprint {
	v.tokens, v.runs, v.grown = v.tokens[:0], v.runs[:0], footprint{}
	before := v.tableSize()
	doc := c.first
	for line := range bytes.Lines(c.json) {
		v.addDocument(doc, line[:len(line)-1], c.unlisted[doc-c.first])
		doc++
	}
	c.blocks, c.tokens, c.runs = v.packer.Take(true), bytes.Clone(v.tokens), slices.Clone(v.runs)
	v.spare, c.json, c.unlisted = c.json, nil, nil
	for _, block := range c.blocks {
		v.grown.held += cap(block.Data)
	}
	v.grown.add(footprint{
		held:    len(c.tokens) + heldRunCost*len(c.runs),
		working: v.tableSize() - before,
		writing: runCost * len(c.runs),
	})
	return v.grown
}

func (v *inverter) tableSize() int { return v.forms.Size() + 12*cap(v.terms) }

func (v *inverter) addDocument(doc uint32, object []byte, unlisted Unlisted) {
	v.packer.Add(object)
	v.walker.Walk(object, func(name []byte, value document.Value) {
		field, added := v.names.Add(name)
		if added {
			v.fields = append(v.fields, localField{})
			v.grown.held += fieldCost
		}
		kind, text := value.Kind(), value.Text(&v.text)
		v.addValue(&v.fields[field].column, doc, kind, text)
		hasWords := kind == document.String || kind == document.Number
		if hasWords && !unlisted.has(name) {
			v.addText(field, doc, text)
		}
	})
}

func (v *inverter) addValue(c *fieldColumn, doc uint32, kind document.Kind, text []byte) {
	v.grown.held -= c.values.Size()
	if c.prose || len(text) > maxColumnValue {
		c.giveUp()
		return
	}
	v.value = column.AppendValue(v.value[:0], kind, text)
	c.values.Add(doc, v.value)
	v.grown.held += c.values.Size()
}

func (v *inverter) addText(number, doc uint32, text []byte) {
	field := &v.fields[number]
	if field.doc != doc+1 {
		field.doc, field.next = doc+1, 0
	}
	r, base := v.openRun(number, doc), field.next
	for token := range v.analyzer.Tokens(text) {
		term, position := v.term(token.Form), base+uint32(token.Position)
		v.tokens = binary.AppendUvarint(v.tokens, uint64(term.number))
		v.tokens = binary.AppendUvarint(v.tokens, uint64(position-r.last))
		term.tokens++
		v.grown.writing += tokenCost
		r.last, field.next = position, position+1+ItemGap
		if token.Kind == analysis.Word || token.Kind == analysis.Character {
			r.length.words++
			if !term.stop {
				r.length.content++
			}
		}
	}
	r.end = uint32(len(v.tokens))
	if r.start == r.end {
		v.runs = v.runs[:len(v.runs)-1]
	}
}

// openRun returns the last run if it is of the same field and document, or else a new one.
func (v *inverter) openRun(field, doc uint32) *run {
	n := len(v.runs)
	if n == 0 || v.runs[n-1].field != field || v.runs[n-1].length.doc != doc {
		v.runs = append(v.runs, run{field: field, length: length{doc: doc}, start: uint32(len(v.tokens))})
	}
	return &v.runs[len(v.runs)-1]
}

func (v *inverter) term(form []byte) *localTerm {
	local, added := v.forms.Add(form)
	if added {
		number, grown := v.lexicon.number(form)
		v.terms = append(v.terms, localTerm{number: number, stop: v.analyzer.IsStop(v.forms.At(local))})
		v.grown.writing += grown
	}
	return &v.terms[local]
}
