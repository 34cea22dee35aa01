package main

import "slices"

// typedRows ask whether the first hit holds the words of a query that has no typo.
func typedRows(catalogue string, collections []collection) (rows []row) {
	kinds := []struct {
		name, title string
		queries     func(*concordance) []string
	}{
		{"rare", "rare word", (*concordance).rareWords},
		{"common", "common word", (*concordance).commonWords},
		{"pair", "pair of words", (*concordance).wordPairs},
	}
	for _, kind := range kinds {
		finished := row{
			name: "typed-" + catalogue + "-" + kind.name, title: "First " + catalogue + " holds a correctly typed " + kind.title,
			measure: "success_1", target: 0.985, collections: collections, topics: wordTopics(kind.queries),
			setups: []string{"exact", "corrected", "titles"},
		}
		unfinished := finished
		unfinished.name, unfinished.title, unfinished.prefix = finished.name+"-typing", "The same, taken as unfinished", true
		unfinished.target = 0 // a completion is a fair first hit, but counts as a miss here
		rows = append(rows, finished, unfinished)
	}
	return rows
}

// honestyRows ask whether correct queries are left alone. The last three guard against
// doing so by never suggesting anything.
func honestyRows(films, books, dictionary []collection) []row {
	fewerFilms := []collection{{name: "Films, less a fifth", read: readFilmsNotHeldOut}}
	absentWords := (*concordance).absentWords
	junk, doubt, right := &check{holds: hasHits, unwanted: true}, &check{holds: hasSuggestion, unwanted: true}, &check{holds: suggestsWanted}
	return slices.Concat(typedRows("film", films), typedRows("book", books), []row{
		{name: "absent-film-word", title: "A word that the films lack has hits (lower is better)", target: 0.2, collections: films, topics: wordTopics(absentWords), check: junk},
		{name: "absent-book-word", title: "The same for the books", target: 0.2, collections: books, topics: wordTopics(absentWords), check: junk},
		{name: "absent-film-title", title: "An absent film title gets a suggestion (lower is better)", target: 0.12, collections: fewerFilms, topics: heldOutTopics, check: doubt},
		{name: "suggest-film", title: "The suggestion is right for a film title with a typo", collections: films, topics: titleTopics(titles.withTypo), check: right},
		{name: "suggest-book", title: "The same for a book title", collections: books, topics: titleTopics(titles.withTypo), check: right},
		{name: "suggest-gcide", title: "The same for a real misspelling of a GCIDE headword", collections: dictionary, topics: headwordTopics, check: right},
	})
}
