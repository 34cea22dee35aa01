package interpret

import (
	"strings"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/english"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/query/internal/syntax"
)

// A word is one token of the query.
type word struct {
	form, folded, stem string
	kind               analysis.Kind
	start, end         int // bytes of the query
	scope              int
	stop               bool
	dropped            bool // a stop word that does not count by itself
	listed             bool // the language's word list has it

	previous, next *word // its neighbours, if nothing but punctuation is between
	whole          *word // the compound that starts with it
	parts          int   // of a compound
	inBigram       bool
	inName         bool

	exact     bool // this form alone
	negated   bool
	free      bool // no operator applies to it, so two words could stand in its place
	prefix    bool
	star      bool // a prefix and nothing else
	distance  int  // stated edits
	automatic bool // the model decides on typos and spaces

	asTyped
	expansion
	earlier nearWords // at the last width, which the next may be able to use again
}

func link(left, right *word) { left.next, right.previous = right, left }

// canWiden reports whether a wide plan may find more for the word.
func (w *word) canWiden() bool { return w.automatic && (len(w.folded) > 2 || w.next != nil) }

// A tokenised leaf is its words, one for each position, and its bigrams.
type tokenised struct {
	words, bigrams []*word

	whole     *word // the compound that the next word starts
	bigramEnd int
}

// tokenise returns the words of a Text or Phrase.
func (o *outliner) tokenise(n *syntax.Node, in inherited) (words, bigrams []*word) {
	o.leafWords = tokenised{}
	t := &o.leafWords
	o.profile.Analyzer.Tokens([]byte(n.Text))(func(token analysis.Token) bool {
		o.addToken(o.newWord(token, n, in), token.Position)
		return o.positions <= fault.MaxWords
	})
	if o.positions > fault.MaxWords {
		return nil, nil
	}
	if last := len(t.words) - 1; last >= 0 && t.words[last].kind == analysis.Word {
		w := t.words[last]
		w.star = n.Star
		w.prefix = n.Star || o.text.Prefix && !in.negated && !n.Exact && w.end == len(o.text.Text)
	}
	return t.words, t.bigrams
}

func (o *outliner) addToken(w *word, position int) {
	t := &o.leafWords
	switch w.kind {
	case analysis.Bigram:
		t.bigrams, t.bigramEnd = append(t.bigrams, w), position+w.parts
	case analysis.Whole:
		if !strings.Contains(w.form, ":") { // in a query a colon separates words, as in note:this
			t.whole = w
		}
	default:
		w.inBigram = position < t.bigramEnd
		w.whole, t.whole = t.whole, nil
		if len(t.words) > 0 {
			link(t.words[len(t.words)-1], w)
		}
		t.words, o.words = o.memory.wordLists.Append(t.words, w), o.memory.wordLists.Append(o.words, w)
		o.positions++
	}
}

func (o *outliner) newWord(token analysis.Token, n *syntax.Node, in inherited) *word {
	form := string(token.Form)
	w := o.memory.words.Put(word{
		form: form, folded: o.profile.Analyzer.Fold(form), kind: token.Kind, parts: token.Span,
		start: n.Offset + token.Start, end: n.Offset + token.End,
		scope: in.scope, stop: o.profile.isStop(form), exact: n.Exact, negated: in.negated,
	})
	w.stop = w.stop && !o.isAcronym(w)
	if token.Kind != analysis.Word || w.exact || w.negated {
		return w
	}
	switch {
	case n.Kind == syntax.Text && n.Tilde != syntax.Unstated:
		w.distance = n.Tilde
	case o.text.Distance != Auto:
		w.distance = o.text.Distance
	default:
		w.automatic = (o.text.Spelling || !o.profile.Settings.Typos.Disabled) && !o.profile.exactWords[form]
	}
	w.listed = o.profile.english && (w.automatic || !o.plain) && english.IsWord(w.folded) // plain BM25 of exact words has no use for it
	return w
}
