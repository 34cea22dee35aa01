package interpret

import (
	"unicode/utf8"

	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// Most queries are spelt correctly, so a word is not doubted without a reason. This
// file says which words are taken as meant.

// indexed reports whether the index has the word itself, or a completion of it.
func (w *word) indexed() bool { return len(w.typed)+len(w.completions) > 0 }

// known reports whether the index has the word, its stem or a completion of it.
func (w *word) known() bool { return w.indexed() || len(w.typedStem) > 0 }

func (w *word) rare() bool { return max(docs(w.typed), docs(w.completions)) <= model.CommonDocs }

// trusted reports whether the language has the word, or many documents do. Such a
// word finds other spellings only where a title or its neighbours vouch for them.
func (w *word) trusted() bool { return w.automatic && (w.listed || !w.rare()) }

// short reports whether a word has so many neighbours that a likelier one says nothing
// against it, as "teach" says nothing against "tech".
func (w *word) short() bool { return utf8.RuneCountInString(w.folded) < model.StrayLetters }

// isStray reports whether an indexed word looks like a typo in the few documents that
// have it: another spelling is likelier.
func (w *word) isStray(clause *plan.Clause) bool {
	return !w.listed && docs(w.typed)+docs(w.completions) <= model.StrayDocs && !w.short() &&
		len(clause.Candidates) > 0 && isRespelling(clause.Candidates[clause.Likeliest])
}

// mayRespace reports whether a word may lack a space, or have gained one.
func (e *expander) mayRespace(w *word) bool {
	switch {
	case !w.automatic:
		return false
	case w.star:
		return len(w.completions) == 0
	case w.stop && !w.prefix:
		return false
	}
	return e.width != narrow || w.rare()
}

// doubts reports whether a word may have a wrong letter.
func (e *expander) doubts(w *word) bool {
	return e.mayRespace(w) && (e.width != narrow || !w.listed || w.star)
}
