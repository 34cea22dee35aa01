package query

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"strings"
	"unicode"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/query/internal/interpret"
	"github.com/nearword/nearword/query/internal/plan"
)

// suggest returns the best correction of a query, if there is one that finds
// something without any typo being forgiven.
func (s *search) suggest(ctx context.Context, reading *interpret.Reading, r *ranking) (_ string, err error) {
	text := s.query.text()
	if s.query.Typos == Typos0 && r.total == 0 { // it has no candidates to offer, so read it again
		text.Distance = interpret.Auto
		if reading, err = s.interpreter.Read(ctx, text); err != nil {
			return "", err
		}
	}
	corrections, err := s.corrections(ctx, reading)
	if err != nil {
		return "", err
	}
	for _, correction := range corrections {
		if !correction.Found || s.exhaustive {
			text.Text, text.Distance = correction.Text, 0
			if correction.Found, err = s.findsAny(ctx, text); err != nil {
				return "", err
			}
		}
		if correction.Found {
			return correction.Text, nil
		}
	}
	return "", nil
}

// corrections returns other spellings of a text, judged by its best hit.
func (s *search) corrections(ctx context.Context, reading *interpret.Reading) ([]interpret.Correction, error) {
	if !reading.HasDoubts() {
		return nil, nil
	}
	best, err := s.bestHit(ctx, reading.Plan)
	if err != nil {
		return nil, err
	}
	witness := interpret.Witness{Visible: s.query.SuggestFrom}
	if best != nil {
		fetched, err := s.shard.Fetch(ctx, reading.Plan.ID, &plan.FetchRequest{Addresses: []plan.Address{best.Address}, Clauses: true})
		if err != nil {
			return nil, err
		}
		witness.Clauses, witness.Written = fetched[0].Clauses, s.letterCase(ctx, reading.Plan, best.Address)
	}
	return s.interpreter.Corrections(ctx, reading, witness)
}

// letterCase returns a function that writes a form as one hit does. It reads the hit
// when it is first called.
func (s *search) letterCase(ctx context.Context, p *plan.Plan, hit plan.Address) func(form string) (string, error) {
	var written map[string]string
	return func(form string) (string, error) {
		if written == nil {
			fetched, err := s.shard.Fetch(ctx, p.ID, &plan.FetchRequest{Addresses: []plan.Address{hit}, Document: true, Marks: true})
			if err != nil {
				return "", err
			}
			written = markedWords(&fetched[0], s.query.SuggestFrom)
		}
		return cmp.Or(written[form], form), nil
	}
}

// markedWords returns how a document writes each word that is marked in its visible
// fields, by the word in lower case. Capitals count only if the word always has them,
// and not in a value that is all in capitals.
func markedWords(doc *plan.Fetched, visible func(field string) bool) map[string]string {
	var (
		walker document.Walker
		buffer []byte
	)
	written, leaves, leaf := map[string]string{}, doc.Leaves, -1
	walker.Walk(doc.JSON, func(_ []byte, value document.Value) {
		if leaf++; len(leaves) == 0 || leaves[0].Leaf != leaf {
			return
		}
		marked, text := leaves[0], value.Text(&buffer)
		leaves = leaves[1:]
		if visible != nil && !visible(marked.Field) || !bytes.ContainsFunc(text, unicode.IsLower) {
			return
		}
		for _, mark := range marked.Marks {
			word := string(text[mark.Start:mark.End])
			if lower := strings.ToLower(word); written[lower] == "" || word == lower {
				written[lower] = word
			}
		}
	})
	return written
}

// findsAny reports whether a text has a hit under the search's filter. Nothing is scored.
func (s *search) findsAny(ctx context.Context, text interpret.Text) (bool, error) {
	reading, err := s.interpreter.Read(ctx, text)
	if _, refused := errors.AsType[*Error](err); refused {
		return false, nil // a correction can take the text past a limit
	} else if err != nil {
		return false, err
	}
	ranked, err := s.shard.Rank(ctx, reading.Plan, &plan.Selection{Filter: s.filter})
	if err != nil {
		return false, err
	}
	return ranked.Hits.Total() > 0, nil
}
