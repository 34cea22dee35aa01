package page

// A textBuilder gathers text with one space between words and one line end between blocks.
type textBuilder struct {
	buf []byte
	gap byte // what to put before the next word: 0, ' ' or '\n'
}

func (p *textBuilder) space() {
	if p.gap == 0 {
		p.gap = ' '
	}
}

func (p *textBuilder) newLine() { p.gap = '\n' }

// write adds text, and reports whether it was more than white space.
func (p *textBuilder) write(text string, keepLines bool) bool {
	before := len(p.buf)
	for i := 0; i < len(text); {
		start := i
		for i < len(text) && text[i] > ' ' {
			i++
		}
		switch {
		case i > start:
			if p.gap != 0 && len(p.buf) > 0 {
				p.buf = append(p.buf, p.gap)
			}
			p.buf, p.gap = append(p.buf, text[start:i]...), 0
			continue
		case keepLines && text[i] == '\n':
			p.newLine()
		default:
			p.space()
		}
		i++
	}
	return len(p.buf) > before
}

// take returns the text, and starts anew.
func (p *textBuilder) take() string {
	text := string(p.buf)
	p.buf, p.gap = p.buf[:0], 0
	return text
}
