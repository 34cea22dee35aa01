package eval

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/nearword/nearword/eval/internal/typo"
)

// TypoOptions say which words are misspelt, and how. Rate or Words must be set
// for any to be.
type TypoOptions struct {
	Seed uint64

	// Rate is the chance that an eligible word is misspelt. With one seed, a
	// higher rate keeps the typos of a lower one and adds more.
	Rate float64

	// Words, if positive, replaces Rate: so many words of each topic are misspelt.
	Words int

	// A word is eligible if it has no digit and at least MinLength letters, 4
	// if that is 0, unless Keep, which is given it in lower case, says so.
	MinLength int
	Keep      func(word string) bool

	// Real holds misspellings to use in place of generated ones. The words that
	// it lacks are then left alone, unless Kinds is set too.
	Real Misspellings

	// Kinds are chosen from with equal chances: "insert", "delete", "substitute",
	// "swap" and "keyboard", which are the default, and "double", "split" and "join".
	Kinds []string
}

// DefaultTypoKinds returns the kinds that are made when none is named.
func DefaultTypoKinds() []string {
	return []string{"insert", "delete", "substitute", "swap", "keyboard"}
}

// Validate reports what is wrong with the options.
func (o TypoOptions) Validate() error {
	if !(o.Rate >= 0 && o.Rate <= 1) {
		return fmt.Errorf("the rate of typos is %v, but must be from 0 to 1", o.Rate)
	}
	for _, kind := range o.Kinds {
		if editNamed(kind) == nil && kind != "join" {
			return fmt.Errorf("unknown kind of typo %q; choose from insert, delete, substitute, swap, keyboard, double, split and join", kind)
		}
	}
	return nil
}

func editNamed(kind string) typo.Edit {
	return map[string]typo.Edit{
		"insert": typo.Insert, "delete": typo.Delete, "substitute": typo.Substitute, "swap": typo.Swap,
		"keyboard": typo.Keyboard, "double": typo.Double, "split": typo.Split,
	}[kind]
}

// Misspell returns the topics with typos in them, and how many words it changed.
// A topic's typos depend on its id, its text and opts, not on the other topics.
func Misspell(topics []Topic, opts TypoOptions) (misspelt []Topic, changed int, err error) {
	if err := opts.Validate(); err != nil {
		return nil, 0, err
	}
	if len(opts.Kinds) == 0 && opts.Real == nil {
		opts.Kinds = DefaultTypoKinds()
	}
	var edits []typo.Edit
	for _, kind := range opts.Kinds {
		if edit := editNamed(kind); edit != nil {
			edits = append(edits, edit)
		}
	}
	for _, topic := range topics {
		id := fnv.New64a()
		id.Write([]byte(topic.ID))
		slips := opts.choose(opts.slips(topic.Text, edits, rand.New(rand.NewPCG(opts.Seed, id.Sum64()))))
		misspelt, changed = append(misspelt, Topic{topic.ID, applySlips(topic.Text, slips)}), changed+len(slips)
	}
	return misspelt, changed, nil
}

// A slip is the typo that a word gets if it is chosen.
type slip struct {
	start, end int
	wrong      string
	draw       float64 // the least rate at which it is chosen
}

func (o TypoOptions) slips(text string, edits []typo.Edit, random *rand.Rand) []slip {
	var slips []slip
	for start, end := nextWord(text, 0); start < len(text); start, end = nextWord(text, end) {
		word, lower := text[start:end], norm.NFC.String(strings.ToLower(text[start:end]))
		if utf8.RuneCountInString(word) < cmp.Or(o.MinLength, 4) || strings.ContainsFunc(word, unicode.IsNumber) || o.Keep != nil && o.Keep(lower) {
			continue
		}
		s := slip{start: start, end: end, wrong: word, draw: random.Float64()}
		next, _ := nextWord(text, end)
		canJoin := slices.Contains(o.Kinds, "join") && next < len(text) && text[end:next] == " "
		switch known := o.Real[lower]; {
		case len(known) > 0:
			s.wrong = typo.InCaseOf(word, cmp.Or(known[random.IntN(len(known))], word))
		case canJoin && random.IntN(len(o.Kinds)) == 0:
			s.end = next
		default:
			s.wrong = typo.Apply(word, edits, random)
		}
		if s.wrong != text[s.start:s.end] {
			slips = append(slips, s)
		}
	}
	return slips
}

// nextWord returns the bounds of the first word from an offset on, or len(text) twice.
func nextWord(text string, from int) (start, end int) {
	inWord := func(r rune) bool { return unicode.In(r, unicode.L, unicode.M, unicode.N) }
	rest := strings.TrimLeftFunc(text[from:], func(r rune) bool { return !inWord(r) })
	return len(text) - len(rest), len(text) - len(strings.TrimLeftFunc(rest, inWord))
}

func (o TypoOptions) choose(slips []slip) []slip {
	if o.Words <= 0 {
		return slices.DeleteFunc(slips, func(s slip) bool { return s.draw >= o.Rate })
	}
	slices.SortStableFunc(slips, func(a, b slip) int { return cmp.Compare(a.draw, b.draw) })
	slips = slips[:min(o.Words, len(slips))]
	slices.SortFunc(slips, func(a, b slip) int { return a.start - b.start })
	return slips
}

func applySlips(text string, slips []slip) string {
	var out strings.Builder
	done := 0
	for _, s := range slips {
		out.WriteString(text[done:s.start] + s.wrong)
		done = s.end
	}
	return out.String() + text[done:]
}
