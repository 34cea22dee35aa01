package expand

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/query/internal/syntax"
)

// A word is one token of the query.
type word struct {
	form, folded, stem string
	kind               analysis.Kind
	start, end         int // in the query
	scope              int
	stop               bool

	next     *word // the word after it, if nothing but punctuation is between
	whole    *word // the compound that starts with it
	parts    int   // of a compound
	inBigram bool

	exact     bool // this form alone
	negated   bool
	free      bool // no operator applies to it, so two words could stand in its place
	prefix    bool
	star      bool // a prefix and nothing else
	distance  int  // stated edits
	automatic bool // the model decides on typos and spaces
	width     width

	findings
}

// A reading is the words of a leaf, one for each position, and its bigrams.
type reading struct {
	words, bigrams []*word

	whole     *word // the compound that the next word starts
	bigramEnd int
}

func (p *Planner) analyse(n *syntax.Node, in setting) (words, bigrams []*word) {
	var r reading
	p.Analyzer.Tokens([]byte(n.Text))(func(token analysis.Token) bool {
		p.take(&r, p.newWord(token, n, in), token.Position)
		return p.positions <= fault.MaxWords
	})
	if p.positions > fault.MaxWords {
		return nil, nil
	}
	words = r.words
	if last := len(words) - 1; last >= 0 && words[last].kind == analysis.Word {
		w := words[last]
		w.star = n.Star
		w.prefix = n.Star || p.options.Prefix && !in.negated && !n.Exact && w.end == len(p.options.Text)
	}
	for _, w := range words {
		p.words = p.memory.wordLists.Append(p.words, w)
	}
	return words, r.bigrams
}

func (p *Planner) take(r *reading, w *word, position int) {
	switch w.kind {
	case analysis.Bigram:
		r.bigrams, r.bigramEnd = append(r.bigrams, w), position+w.parts
	case analysis.Whole:
		if !strings.Contains(w.form, ":") { // in a query a colon parts words, as in note:this
			r.whole = w
		}
	default:
		w.inBigram = position < r.bigramEnd
		w.whole, r.whole = r.whole, nil
		if len(r.words) > 0 {
			r.words[len(r.words)-1].next = w
		}
		r.words = p.memory.wordLists.Append(r.words, w)
		p.positions++
	}
}

func (p *Planner) newWord(token analysis.Token, n *syntax.Node, in setting) *word {
	form := string(token.Form)
	w := p.memory.words.Put(word{
		form: form, folded: p.Analyzer.Fold(form), kind: token.Kind, parts: token.Span,
		start: n.Offset + token.Start, end: n.Offset + token.End,
		scope: in.scope, stop: p.isStop(form), exact: n.Exact, negated: in.negated,
	})
	if token.Kind != analysis.Word || w.exact || w.negated {
		return w
	}
	switch {
	case n.Kind == syntax.Text && n.Tilde != syntax.Unstated:
		w.distance = n.Tilde
	case p.options.Distance != Auto:
		w.distance = p.options.Distance
	default:
		w.automatic = !p.Settings.Typos.Disabled && !p.exactWords[form]
	}
	return w
}

// edits returns how many edits a reach forgives in a word. Numbers, codes and
// symbols get none: one character of them makes another thing, not a typo.
func (p *Planner) edits(folded string, r reach) int {
	typos := p.Settings.Typos
	if strings.ContainsFunc(folded, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsMark(r) && !(typos.InNumbers && unicode.IsDigit(r))
	}) {
		return 0
	}
	if typos.OneFrom != 0 || typos.TwoFrom != 0 {
		usual := usualReach()
		two := cmp.Or(typos.TwoFrom, max(usual[1], typos.OneFrom))
		r = reach{cmp.Or(typos.OneFrom, min(usual[0], two)), two, never}
	}
	return r.edits(utf8.RuneCountInString(folded))
}

// canWiden reports whether a wide plan may find more for the word.
func (w *word) canWiden() bool { return w.automatic && (len(w.folded) > 2 || w.next != nil) }
