package params

// Count returns the number of items or members in a JSON array or object, and the
// number of values in it at any depth. It allocates nothing, so that a value can be
// refused for its size before it is parsed. For invalid JSON the counts mean little.
func Count(text []byte) (items, values int) {
	depth, expecting := 0, false
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c <= ' ' {
			continue
		}
		if expecting && c != ']' && c != '}' {
			if values++; depth == 1 {
				items++
			}
		}
		expecting = c == '[' || c == '{' || c == ','
		switch c {
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case '"':
			for i++; i < len(text) && text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		}
	}
	return items, values
}
