package format

import "slices"

// An ObjectWriter builds the JSON object of a document that was not JSON. It
// keeps the fields in order and escapes no more than it must.
type ObjectWriter struct{ buf []byte }

// Reset starts the next object, in the memory of the last.
func (w *ObjectWriter) Reset() { w.buf = w.buf[:0] }

// AddString adds a field that holds text.
func (w *ObjectWriter) AddString(name, text string) {
	w.key(name)
	w.buf = AppendQuoted(w.buf, text)
}

// AddText is AddString for bytes.
func (w *ObjectWriter) AddText(name string, text []byte) {
	w.key(name)
	w.buf = AppendQuoted(w.buf, text)
}

// AddJSON adds a field whose value is JSON already.
func (w *ObjectWriter) AddJSON(name string, value []byte) {
	w.key(name)
	w.buf = append(w.buf, value...)
}

// Grow makes room for n more bytes.
func (w *ObjectWriter) Grow(n int) { w.buf = slices.Grow(w.buf, n) }

// key starts a field, whose JSON value the caller appends to buf.
func (w *ObjectWriter) key(name string) {
	separator := byte(',')
	if len(w.buf) == 0 {
		separator = '{'
	}
	w.buf = append(AppendQuoted(append(w.buf, separator), name), ':')
}

// Finish returns the object, which is valid until Reset.
func (w *ObjectWriter) Finish() []byte {
	if len(w.buf) == 0 {
		w.buf = append(w.buf, '{')
	}
	w.buf = append(w.buf, '}')
	return w.buf
}

// AppendQuoted appends text as a JSON string.
func AppendQuoted[Text string | []byte](dst []byte, text Text) []byte {
	const hex = "0123456789abcdef"
	dst = append(dst, '"')
	start := 0
	for i := range len(text) {
		c := text[i]
		if c >= ' ' && c != '"' && c != '\\' {
			continue
		}
		dst, start = append(dst, text[start:i]...), i+1
		switch c {
		case '"', '\\':
			dst = append(dst, '\\', c)
		case '\n':
			dst = append(dst, `\n`...)
		case '\t':
			dst = append(dst, `\t`...)
		default:
			dst = append(dst, '\\', 'u', '0', '0', hex[c>>4], hex[c&15])
		}
	}
	return append(append(dst, text[start:]...), '"')
}
