package corpus

// An objectWriter builds the JSON object of a document that was not JSON. It
// keeps the fields in order and escapes no more than it must.
type objectWriter struct{ buf []byte }

// reset starts the next object, in the memory of the last.
func (w *objectWriter) reset() { w.buf = w.buf[:0] }

// addString adds a field that holds text.
func (w *objectWriter) addString(name, text string) {
	w.key(name)
	w.buf = appendQuoted(w.buf, text)
}

// addText is addString for bytes.
func (w *objectWriter) addText(name string, text []byte) {
	w.key(name)
	w.buf = appendQuoted(w.buf, text)
}

// key starts a field, whose JSON value the caller appends to buf.
func (w *objectWriter) key(name string) {
	separator := byte(',')
	if len(w.buf) == 0 {
		separator = '{'
	}
	w.buf = append(appendQuoted(append(w.buf, separator), name), ':')
}

// finish returns the object, which is valid until reset.
func (w *objectWriter) finish() []byte {
	if len(w.buf) == 0 {
		w.buf = append(w.buf, '{')
	}
	w.buf = append(w.buf, '}')
	return w.buf
}

func appendQuoted[Text string | []byte](dst []byte, text Text) []byte {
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
