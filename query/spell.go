package query

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/interpret"
	"github.com/nearword/nearword/query/internal/plan"
)

// Suggest returns text with its typos corrected, or as it is if it has none. It
// decides as a search does for Result.Suggestion, but reads no operators, and works
// even if the settings turn typos off. The text may be of any length.
func Suggest(ctx context.Context, snapshot *invertedindex.Snapshot, text string) (string, error) {
	var out strings.Builder
	for text != "" {
		piece := text[:pieceEnd(text)]
		text = text[len(piece):]
		err := read(ctx, snapshot, interpret.Text{Text: piece}, func(s *search, reading *interpret.Reading) error {
			corrections, err := s.corrections(ctx, reading)
			if len(corrections) > 0 {
				piece = corrections[0].Text
			}
			out.WriteString(piece)
			return err
		})
		if err != nil {
			return "", err
		}
	}
	return out.String(), nil
}

// Complete returns up to limit ways to finish the last word of text, which may be
// misspelt. Those of the best hits for the whole text come first, and then the
// likeliest. The words before it are corrected.
func Complete(ctx context.Context, snapshot *invertedindex.Snapshot, text string, limit int) (completions []string, err error) {
	text, cut := strings.TrimRight(text, "'’"), 0 // the word goes on after an apostrophe
	for end := pieceEnd(text); end < len(text); end += pieceEnd(text[end:]) {
		cut = end
	}
	head, err := Suggest(ctx, snapshot, text[:cut])
	if err != nil || limit < 1 {
		return nil, err
	}
	err = read(ctx, snapshot, interpret.Text{Text: text[cut:], Prefix: true, All: true}, func(s *search, reading *interpret.Reading) error {
		hits, err := s.contextHits(ctx, reading.Plan)
		if err == nil {
			completions, err = s.interpreter.Completions(reading, hits, limit)
		}
		return err
	})
	for i := range completions {
		completions[i] = head + completions[i]
	}
	return completions, err
}

// read interprets plain words, and calls use with the reading.
func read(ctx context.Context, snapshot *invertedindex.Snapshot, text interpret.Text, use func(*search, *interpret.Reading) error) error {
	text.Syntax.Mode, text.Distance, text.Spelling = syntaxModes[SyntaxPlain], interpret.Auto, true
	return onSnapshot(ctx, snapshot, func(c collection) error {
		s, err := c.begin(ctx, Query{})
		if err != nil {
			return err
		}
		defer s.end()
		reading, err := s.interpreter.Read(ctx, text)
		if err != nil {
			return err
		}
		return use(s, reading)
	})
}

// contextHits returns what each clause scores in the best hits, if a plan has several words.
func (s *search) contextHits(ctx context.Context, p *plan.Plan) (hits [][]plan.ClauseScore, err error) {
	const depth = 20
	if len(p.Clauses) < 2 {
		return nil, nil
	}
	ranked, err := s.run(ctx, p, s.selection(p, nil, depth))
	if err != nil {
		return nil, err
	}
	best := ranked.Entries[:min(len(ranked.Entries), depth)]
	err = s.fetch(ctx, p, best, plan.FetchRequest{Clauses: true}, func(_ int, fetched *plan.Fetched) error {
		hits = append(hits, fetched.Clauses)
		return nil
	})
	return hits, err
}

// pieceEnd returns where to cut a text so that its first piece is within the limits
// of a query: after a space, if there is one.
func pieceEnd(text string) int {
	end := 1 << 10
	if len(text) <= end {
		return len(text)
	}
	if space := strings.LastIndexFunc(text[:end], unicode.IsSpace); space >= 0 {
		_, size := utf8.DecodeRuneInString(text[space:])
		return space + size
	}
	for end > 1 && !utf8.RuneStart(text[end]) {
		end--
	}
	return end
}
