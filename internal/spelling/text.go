package spelling

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Correct returns text with each unknown word replaced by the
// likeliest that was meant. It joins and splits words, follows the capitals that
// were typed, and leaves all else as it is.
func Correct(v Vocabulary, text string) (string, error) {
	c := corrector{v: v}
	for text != "" && c.err == nil {
		before, word, rest := nextWord(text, unicode.IsSpace)
		c.out.WriteString(before)
		if gap, next, after := nextWord(rest, unicode.IsSpace); gap == " " && c.belongTogether(word, next) {
			c.out.WriteString(word + next)
			text = after
			continue
		}
		c.compound(word)
		text = rest
	}
	return c.out.String(), c.err
}

// Complete returns up to limit ways to finish the last word of text, the
// likeliest first, with the words before it corrected.
func Complete(v Vocabulary, text string, limit int) ([]string, error) {
	start := len(strings.TrimRightFunc(text, isInWord))
	start = len(text) - len(strings.TrimLeftFunc(text[start:], isApostrophe))
	c, typed := corrector{v: v}, text[start:]
	if typed == "" || limit < 1 {
		return nil, nil
	}
	before, err := Correct(v, text[:start])
	if err != nil {
		return nil, err
	}
	guesses, err := complete(v, v.Fold(typed), limit)
	if err != nil {
		return nil, err
	}
	var texts []string
	for _, g := range guesses {
		texts = append(texts, before+c.written(g.text, typed))
	}
	return texts, c.err
}

// A corrector writes a text anew. It keeps the vocabulary's first error.
type corrector struct {
	v   Vocabulary
	out strings.Builder
	err error
}

func (c *corrector) keep(err error) {
	if c.err == nil {
		c.err = err
	}
}

func (c *corrector) known(word string) bool {
	count, err := c.v.Count(c.v.Fold(word))
	c.keep(err)
	return count > 0
}

// belongTogether reports whether a stray space has cut one word in two.
func (c *corrector) belongTogether(word, next string) bool {
	return next != "" && !(c.known(word) && c.known(next)) && reach(word+next) > 0 && c.known(word+next)
}

// compound corrects text without spaces. If it is not known whole, as "e-mail"
// may be, each part is corrected by itself. Addresses are left alone.
func (c *corrector) compound(text string) {
	if strings.ContainsFunc(text, partsWords) && c.known(text) || strings.Contains(text, "://") || strings.Contains(text, "@") {
		c.out.WriteString(text)
		return
	}
	for text != "" {
		before, word, rest := nextWord(text, partsWords)
		c.out.WriteString(before + c.word(word))
		text = rest
	}
}

func (c *corrector) word(typed string) string {
	// Few vocabularies list each word's possessive.
	for _, ending := range []string{"'s", "’s", "'S", "’S"} {
		if owner, ok := strings.CutSuffix(typed, ending); ok && !c.known(typed) {
			return c.word(owner) + ending
		}
	}
	meant, err := correct(c.v, c.v.Fold(typed))
	c.keep(err)
	if meant == "" {
		return typed
	}
	return c.written(meant, typed)
}

// written returns folded words as they are written, with the capitals of typed.
func (c *corrector) written(meant, typed string) string {
	words := strings.Split(meant, " ")
	if len(words) > 1 && c.known(meant) { // a list may hold "New York"
		words = []string{meant}
	}
	for i := range words {
		var err error
		words[i], err = c.v.Written(words[i])
		c.keep(err)
	}
	text := strings.Join(words, " ")
	first, size := utf8.DecodeRuneInString(typed)
	switch {
	case !unicode.IsUpper(first) || text == "":
		return text
	case size < len(typed) && typed == strings.ToUpper(typed):
		return strings.ToUpper(text)
	}
	first, size = utf8.DecodeRuneInString(text)
	return string(unicode.ToTitle(first)) + text[size:]
}

// nextWord cuts text around its first word, which begins and ends with a letter
// or digit and holds no separator.
func nextWord(text string, separates func(rune) bool) (before, word, rest string) {
	start := strings.IndexFunc(text, isAlphanumeric)
	if start < 0 {
		return text, "", ""
	}
	word = text[start:]
	if end := strings.IndexFunc(word, separates); end >= 0 {
		word = word[:end]
	}
	word = strings.TrimRightFunc(word, func(r rune) bool { return !isAlphanumeric(r) })
	return text[:start], word, text[start+len(word):]
}

func isAlphanumeric(r rune) bool { return unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number) }
func isApostrophe(r rune) bool   { return r == '\'' || r == '’' }
func isInWord(r rune) bool       { return isAlphanumeric(r) || isApostrophe(r) }
func partsWords(r rune) bool     { return !isInWord(r) }
