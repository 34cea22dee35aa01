package query

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// naive is the plain twin of the engine: a plan.Shard without an index, which
// reads every document for every question.
type naive struct {
	analyzer *analysis.Analyzer
	docs     []*naiveDoc
	layout   *plan.Layout
	plan     *plan.Plan

	selection *plan.Selection
	plans     map[int]*plan.Plan // of the search at hand
}

type naiveDoc struct {
	document.Document
	fields map[string]*naiveField
}

type naiveField struct {
	tokens         []naiveToken
	values         []column.Value
	words, content int
	next           int
}

type naiveToken struct {
	form, word, stem string
	start, end       int
}

func newNaive(analyzer *analysis.Analyzer, docs []document.Document, deleted []string) *naive {
	n := &naive{analyzer: analyzer, plans: map[int]*plan.Plan{}}
	for i, doc := range docs {
		replaced := slices.ContainsFunc(docs[i+1:], func(later document.Document) bool { return later.ID == doc.ID })
		if !replaced && !slices.Contains(deleted, doc.ID) {
			n.docs = append(n.docs, readNaively(analyzer, doc))
		}
	}
	return n
}

func readNaively(analyzer *analysis.Analyzer, doc document.Document) *naiveDoc {
	d := &naiveDoc{doc, map[string]*naiveField{}}
	new(document.Walker).Walk(doc.JSON, func(name []byte, v document.Value) {
		if d.fields[string(name)] == nil {
			d.fields[string(name)] = &naiveField{}
		}
		f, text := d.fields[string(name)], v.Text(new([]byte))
		f.values = append(f.values, column.Value(column.AppendValue(nil, v.Kind(), text)))
		if v.Kind() != document.String && v.Kind() != document.Number {
			return
		}
		base := f.next
		for t := range analyzer.Tokens(text) {
			form := string(t.Form)
			f.tokens = append(f.tokens, naiveToken{form, analyzer.Fold(form), analyzer.Stem(form), base + t.Position, base + t.Position + t.Span})
			f.next = base + t.Position + 1 + segment.ItemGap
			if t.Kind == analysis.Word || t.Kind == analysis.Character {
				if f.words++; !analyzer.IsStop(form) {
					f.content++
				}
			}
		}
	})
	return d
}

func (d *naiveDoc) field(name string) *naiveField {
	if f := d.fields[name]; f != nil {
		return f
	}
	return &naiveField{}
}

func (n *naive) Statistics(context.Context) (*plan.Statistics, error) {
	totals := map[string]plan.FieldTotals{}
	for _, d := range n.docs {
		for name, f := range d.fields {
			totals[name] = plan.FieldTotals{Name: name, Docs: totals[name].Docs + min(f.words, 1), Words: totals[name].Words + f.content}
		}
	}
	fields := slices.SortedFunc(maps.Values(totals), func(a, b plan.FieldTotals) int { return strings.Compare(a.Name, b.Name) })
	return &plan.Statistics{Docs: len(n.docs), Fields: fields}, nil
}

func (n *naive) LookUp(_ context.Context, layout *plan.Layout, lookups []plan.Lookup) (found [][]plan.Term, _ error) {
	n.layout = layout
	for _, l := range lookups {
		terms, distances := map[string]plan.Term{}, map[string]int{}
		for _, d := range n.docs {
			for form, term := range n.termsIn(d, l, distances) {
				term.Docs = terms[form].Docs + 1
				terms[form] = term
			}
		}
		found = append(found, slices.SortedFunc(maps.Values(terms), func(a, b plan.Term) int {
			return slices.Compare([]string{a.Word, a.Form}, []string{b.Word, b.Form})
		}))
	}
	return found, nil
}

func (n *naive) termsIn(d *naiveDoc, l plan.Lookup, distances map[string]int) map[string]plan.Term {
	if l.Kind == plan.LookupStem || l.Kind == plan.LookupPhrase {
		if n.holds(d, &plan.Clause{Candidates: []plan.Candidate{{Stem: l.Text, Phrase: l.Phrase, Scope: l.Scope}}}) {
			return map[string]plan.Term{"": {}}
		}
		return nil
	}
	terms := map[string]plan.Term{}
	for _, field := range n.layout.Scopes[l.Scope] {
		for _, t := range d.field(n.layout.Fields[field].Name).tokens {
			if l.Kind == plan.LookupForms {
				if t.stem == l.Text {
					terms[t.form] = plan.Term{Form: t.form, Word: t.word, Stem: t.stem}
				}
				continue
			}
			if _, ok := distances[t.word]; !ok {
				distances[t.word] = approx.OSA.Distance(l.Text, t.word)
				for i := range t.word {
					if l.Kind == plan.LookupPrefix {
						distances[t.word] = min(distances[t.word], approx.OSA.Distance(l.Text, t.word[:i]))
					}
				}
			}
			if term := (plan.Term{Form: t.form, Word: t.word, Distance: distances[t.word]}); term.Distance <= l.Distance {
				if l.Kind == plan.LookupWord {
					term.Stem = t.stem
				}
				terms[t.form] = term
			}
		}
	}
	return terms
}

// A spot is a place in a field where a candidate, or a run of them, stands.
type spot struct {
	start, end, gaps int
	weight, value    float64
}

func (n *naive) spots(d *naiveDoc, c *plan.Candidate, field int) (found []spot) {
	if c.Phrase != nil {
		for _, s := range n.runs(d, c.Phrase.Slots, c.Phrase.Slop, field) {
			found = append(found, spot{start: s.start, end: s.end, weight: s.weight, value: s.weight})
		}
		return found
	}
	if !slices.Contains(n.layout.Scopes[c.Scope], field) {
		return nil
	}
	for _, t := range d.field(n.layout.Fields[field].Name).tokens {
		if c.Stem == t.stem || c.Stem == "" && c.Forms[0].Text == t.form {
			s := spot{start: t.start, end: t.end, weight: 1}
			if i := slices.IndexFunc(c.Forms, func(f plan.Form) bool { return f.Text == t.form }); i >= 0 {
				s.value = c.Forms[i].Likeness
			} else if len(c.Forms) == 0 {
				s.value = 1
			}
			found = append(found, s)
		}
	}
	return found
}

// runs tries every way to fill the slots in order, and keeps the best for each end.
func (n *naive) runs(d *naiveDoc, slots []plan.Clause, slop, field int) []spot {
	best := map[int]spot{}
	var extend func(slot int, run spot)
	extend = func(slot int, run spot) {
		if slot >= len(slots) {
			other, ok := best[run.end]
			order := slices.Compare([]int{run.gaps, run.start}, []int{other.gaps, other.start})
			if ok && order == 0 {
				run.weight, run.value = max(run.weight, other.weight), max(run.value, other.value)
			}
			if slot == len(slots) && (!ok || order <= 0) {
				best[run.end] = run
			}
			return
		}
		for _, c := range slots[slot].Candidates {
			for _, s := range n.spots(d, &c, field) {
				s.weight, s.value = s.weight*c.Weight, float64(s.value*(math.Sqrt(math.Sqrt(c.Weight))*slots[slot].IDF*float64(1+c.After)))
				follows := slot == 0 || s.start >= run.end
				if slot > 0 {
					s = spot{run.start, s.end, run.gaps + s.start - run.end, run.weight * s.weight, run.value + s.value}
				}
				if follows && c.Before == 0 && s.gaps <= slop {
					extend(slot+1+c.After, s)
				}
			}
		}
	}
	extend(0, spot{})
	return slices.Collect(maps.Values(best))
}

func (n *naive) holds(d *naiveDoc, cl *plan.Clause) bool {
	for i := range cl.Candidates {
		for field := range n.layout.Fields {
			if len(n.spots(d, &cl.Candidates[i], field)) > 0 {
				return true
			}
		}
	}
	return false
}

func (n *naive) matches(d *naiveDoc, node *plan.Node) bool {
	if node == nil || node.Clause >= 0 {
		return node == nil || n.holds(d, &n.plan.Clauses[node.Clause])
	}
	is, isNot := func(child *plan.Node) bool { return n.matches(d, child) }, func(child *plan.Node) bool { return !n.matches(d, child) }
	return !slices.ContainsFunc(node.Must, isNot) && !slices.ContainsFunc(node.MustNot, is) && (len(node.Should) == 0 || slices.ContainsFunc(node.Should, is))
}

func (n *naive) wordsHeld(d *naiveDoc) (count int) {
	for _, i := range n.plan.Words {
		if n.holds(d, &n.plan.Clauses[i]) {
			count++
		}
	}
	return count
}

func (n *naive) holdsWords(d *naiveDoc) bool { return n.wordsHeld(d) == len(n.plan.Words) }

func (n *naive) Cover(_ context.Context, p *plan.Plan) (best plan.Coverage, _ error) {
	n.layout, n.plan = p.Layout, p
	for _, d := range n.docs {
		if n.matches(d, p.Tree) && n.holdsWords(d) {
			if _, isQuery := n.title(d); isQuery {
				return plan.WholeTitle, nil
			}
			best = plan.AllWords
		}
	}
	return best, nil
}

func norm(length int, b, mean float64) float64 { return 1 - b + b*float64(max(length, 1))/mean }

func (n *naive) scoreCandidate(d *naiveDoc, cl *plan.Clause, c *plan.Candidate) (part plan.ClauseScore) {
	x, fit, length := 0.0, 0.0, 0
	for field, f := range n.layout.Fields {
		spots, content := n.spots(d, c, field), d.field(f.Name).content
		for _, s := range spots {
			fit = max(fit, s.value)
		}
		if length += content; n.plan.Plain != nil {
			x += f.Weight * float64(len(spots))
		} else {
			x += f.Weight * float64(len(spots)) / norm(content, f.B, f.MeanLength)
		}
	}
	if n.plan.Plain != nil {
		x /= norm(length, n.plan.Plain.B, n.plan.Plain.MeanLength)
	}
	switch {
	case x == 0:
		return part
	case c.Phrase != nil:
	case n.plan.Plain != nil:
		fit = 1
	default:
		fit = 1 - model.FormShare + float64(model.FormShare*fit)
	}
	part.Saturation, part.Fit = x/(n.plan.K1+x), fit
	part.Score = cl.Boost * cl.IDF * c.Weight * part.Saturation * fit
	return part
}

func (n *naive) score(d *naiveDoc) (score float64, clauses []plan.ClauseScore) {
	for i := range n.plan.Clauses {
		cl, best := &n.plan.Clauses[i], plan.ClauseScore{Candidate: plan.NoCandidate}
		for j := range cl.Candidates {
			if part := n.scoreCandidate(d, cl, &cl.Candidates[j]); part.Score > best.Score {
				best, best.Candidate = part, j
			}
		}
		score, clauses = score+best.Score, append(clauses, best)
	}
	title, _ := n.title(d)
	boost := n.boost(d)
	return float64(max(score+(n.allWords(d)+title), boost.Floor)*boost.Factor) + n.asTyped(d), clauses
}

func (n *naive) asTyped(d *naiveDoc) (bonus float64) {
	if !n.plan.AsTypedFirst {
		return 0
	}
	for _, i := range n.plan.Words {
		var typed plan.Clause
		for _, c := range n.plan.Clauses[i].Candidates {
			if c.AsTyped {
				typed.Candidates = append(typed.Candidates, c)
			}
			for _, form := range c.Forms {
				if form.AsTyped {
					typed.Candidates = append(typed.Candidates, plan.Candidate{Forms: []plan.Form{form}, Scope: c.Scope})
				}
			}
		}
		if !n.holds(d, &typed) {
			return 0
		}
	}
	for _, cl := range n.plan.Clauses {
		bonus += float64(model.AsTypedBonus * cl.Boost * cl.IDF)
	}
	return bonus
}

func (n *naive) allWords(d *naiveDoc) (bonus float64) {
	if p := n.plan; p.Plain == nil && p.WantsAll && len(p.Words) > 1 && n.holdsWords(d) {
		for _, i := range p.Words {
			bonus += model.AllWordsBonus * p.Clauses[i].IDF / float64(len(p.Words)-1)
		}
	}
	return bonus
}

func (n *naive) titleShare(start, end, words, content int) (share float64, whole bool) {
	typed := math.Sqrt(float64(end-start) / float64(max(words, end)))
	switch {
	case start == 0 && end == words:
		return 1, true
	case content > 0 && content == n.plan.Title.Content:
		return model.TitleWithoutStopWords, true
	case start > 0:
		return 0, false
	case n.plan.Title.Unfinished:
		return model.TitleBeingTyped * typed, true
	}
	return model.TitleStart * typed, false
}

func (n *naive) title(d *naiveDoc) (bonus float64, isQuery bool) {
	var slots []plan.Clause
	for _, i := range n.plan.Title.Slots {
		slots = append(slots, n.plan.Clauses[i])
	}
	for field, f := range n.layout.Fields {
		for _, run := range n.runs(d, slots, 0, field) {
			share, whole := n.titleShare(run.start, run.end, d.field(f.Name).words, d.field(f.Name).content)
			value := run.value * f.TitleShare * share
			if f.TitleShare == 1 && d.Page != "" && d.Page != d.ID {
				value *= model.SectionShare
			}
			bonus, isQuery = max(bonus, value), isQuery || whole && value > 0
		}
	}
	return bonus, isQuery
}

func (n *naive) proximity(d *naiveDoc) (bonus float64) {
	for i := 1; i < len(n.plan.Words) && n.plan.Plain == nil; i++ {
		left, right := &n.plan.Clauses[n.plan.Words[i-1]], &n.plan.Clauses[n.plan.Words[i]]
		x, weight := 0.0, 0.0
		for field, f := range n.layout.Fields {
			places, leftWeight, rightWeight := map[int]bool{}, 0.0, 0.0
			for _, a := range n.allSpots(d, left, field) {
				for _, b := range n.allSpots(d, right, field) {
					if between := math.Max(float64(b.start-a.end), float64(a.start-b.end)); a.start != b.start && between < model.ProximityWindow {
						places[b.start], leftWeight, rightWeight = true, max(leftWeight, a.weight), max(rightWeight, b.weight)
					}
				}
			}
			x += f.Weight * float64(len(places)) / norm(d.field(f.Name).content, f.B, f.MeanLength)
			weight = max(weight, min(leftWeight*left.IDF, rightWeight*right.IDF))
		}
		if x > 0 {
			bonus += float64(model.ProximityBonus * weight * (x / (n.plan.K1 + x)))
		}
	}
	return bonus
}

func (n *naive) allSpots(d *naiveDoc, cl *plan.Clause, field int) (all []spot) {
	for _, c := range cl.Candidates {
		for _, s := range n.spots(d, &c, field) {
			s.weight *= c.Weight
			all = append(all, s)
		}
	}
	return all
}

func (n *naive) Fetch(_ context.Context, planID int, request *plan.FetchRequest) (fetched []plan.Fetched, _ error) {
	n.plan = n.plans[planID]
	for _, address := range request.Addresses {
		d := n.docs[address.Doc]
		_, clauses := n.score(d)
		title, _ := n.title(d)
		signals := []plan.SignalScore{
			{Name: "asTyped", Score: n.asTyped(d), Unboosted: true}, {Name: "allWords", Score: n.allWords(d)},
			{Name: "title", Score: title}, {Name: "proximity", Score: n.proximity(d), Costly: true},
		}
		signals = slices.DeleteFunc(signals, func(s plan.SignalScore) bool { return s.Score == 0 })
		missing := slices.DeleteFunc(slices.Clone(n.plan.Words), func(i int) bool { return !request.Missing || n.holds(d, &n.plan.Clauses[i]) })
		fetched = append(fetched, plan.Fetched{JSON: d.JSON, Missing: missing, Clauses: clauses, Signals: signals, Boost: n.boost(d)})
	}
	return fetched, nil
}
