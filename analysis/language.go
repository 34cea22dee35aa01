package analysis

import (
	"slices"
	"strings"

	"github.com/blevesearch/snowballstem/arabic"
	"github.com/blevesearch/snowballstem/danish"
	"github.com/blevesearch/snowballstem/dutch"
	"github.com/blevesearch/snowballstem/finnish"
	"github.com/blevesearch/snowballstem/hungarian"
	"github.com/blevesearch/snowballstem/irish"
	"github.com/blevesearch/snowballstem/italian"
	"github.com/blevesearch/snowballstem/portuguese"
	"github.com/blevesearch/snowballstem/tamil"
	"github.com/blevesearch/snowballstem/turkish"
	"github.com/kljensen/snowball/english"
	"github.com/kljensen/snowball/french"
	hungarianstop "github.com/kljensen/snowball/hungarian"
	"github.com/kljensen/snowball/norwegian"
	"github.com/kljensen/snowball/russian"
	"github.com/kljensen/snowball/spanish"
	"github.com/kljensen/snowball/swedish"
)

// A language holds all that differs from one language to the next.
type language struct {
	code    string
	aliases string // other names, between spaces

	stem    func(string) string // nil for no stemming
	endings string              // suffixes whose accents the stemmer needs

	libraryStop func(string) bool // the stop list of a dependency, if one has it
	ownStops    string            // our own stop words

	possessives  bool // a final 's belongs to its word
	dotlessI     bool // the lower case of I is ı
	decimalComma bool // 1,500 is one and a half

	rules int // the version of the rules in use, from 1 to latestRules

	// Built from the above for the language in use.
	accentedEndings []ending
	stops           func() map[string]bool
}

func languages() []language {
	return []language{
		{code: "ar", aliases: "arabic", stem: generated(arabic.Stem), ownStops: arabicStops},
		{code: "da", aliases: "danish", stem: generated(danish.Stem), ownStops: danishStops, decimalComma: true},
		{code: "de", aliases: "german", stem: stemGerman, ownStops: germanStops, decimalComma: true},
		{code: "en", aliases: "english", stem: handWritten(english.Stem), libraryStop: english.IsStopWord,
			ownStops: englishStops, possessives: true},
		{code: "es", aliases: "spanish", stem: handWritten(spanish.Stem), libraryStop: spanish.IsStopWord,
			ownStops: spanishStops, endings: spanishEndings, decimalComma: true},
		{code: "fi", aliases: "finnish", stem: generated(finnish.Stem), ownStops: finnishStops, decimalComma: true},
		{code: "fr", aliases: "french", stem: stemFrench, libraryStop: french.IsStopWord,
			ownStops: frenchStops, endings: frenchEndings, decimalComma: true},
		{code: "ga", aliases: "irish", stem: generated(irish.Stem), ownStops: irishStops, endings: irishEndings},
		{code: "hu", aliases: "hungarian", stem: generated(hungarian.Stem), libraryStop: hungarianstop.IsStopWord,
			decimalComma: true},
		{code: "it", aliases: "italian", stem: generated(italian.Stem), ownStops: italianStops,
			endings: italianEndings, decimalComma: true},
		{code: "ja", aliases: "japanese"},
		{code: "ko", aliases: "korean"},
		{code: "nl", aliases: "dutch", stem: generated(dutch.Stem), ownStops: dutchStops, decimalComma: true},
		{code: "no", aliases: "norwegian nb nn", stem: handWritten(norwegian.Stem), libraryStop: norwegian.IsStopWord,
			decimalComma: true},
		{code: "pt", aliases: "portuguese", stem: generated(portuguese.Stem), ownStops: portugueseStops,
			endings: portugueseEndings, decimalComma: true},
		{code: "ro", aliases: "romanian", stem: stemRomanian, ownStops: romanianStops,
			endings: romanianEndings, decimalComma: true},
		{code: "ru", aliases: "russian", stem: handWritten(russian.Stem), libraryStop: russian.IsStopWord,
			ownStops: russianStops, decimalComma: true},
		{code: "sv", aliases: "swedish", stem: handWritten(swedish.Stem), libraryStop: swedish.IsStopWord,
			decimalComma: true},
		{code: "ta", aliases: "tamil", stem: generated(tamil.Stem), ownStops: tamilStops},
		{code: "th", aliases: "thai"},
		{code: "tr", aliases: "turkish", stem: generated(turkish.Stem), ownStops: turkishStops,
			dotlessI: true, decimalComma: true},
		{code: "zh", aliases: "chinese"},
		{code: "none"},
	}
}

// Endings that are nearly always accented, so that the accent can be put back.
const (
	spanishEndings = "ación ución logía logías grafía grafías nomía nomías metría ábamos iéramos"
	frenchEndings  = `ée ées ière ières ièrement lité lités mité mités nité nités rité rités sité sités
		tité tités vité vités xité xités acité acités idité idités`
	italianEndings    = "ità"
	irishEndings      = "íochta íocht"
	portugueseEndings = "ções ção ável ível ências ência âncias ância"
	romanianEndings   = "ităților ității ități"
)

// Languages returns the codes that [New] accepts, "none" last.
func Languages() []string {
	var codes []string
	for _, l := range languages() {
		codes = append(codes, l.code)
	}
	return codes
}

func findLanguage(name string) (language, bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	if region := strings.IndexAny(name, "-_"); region > 0 {
		name = name[:region]
	}
	for _, l := range languages() {
		if name == l.code || slices.Contains(strings.Fields(l.aliases), name) {
			l.accentedEndings = endings(l.endings)
			l.stops = stopSet(l.ownStops)
			return l, true
		}
	}
	return language{}, false
}
