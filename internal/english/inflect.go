package english

import (
	"slices"
	"strings"
)

// Inflects reports whether two words that share a stem are one word in different
// forms: a plural, a possessive, a past tense or an -ing form. "Universes" inflects
// "universe", and "university" does not. Both are as IsWord takes them.
func Inflects(a, b string) bool {
	others := bases(b)
	return slices.ContainsFunc(bases(a), func(base string) bool { return slices.Contains(others, base) })
}

// bases returns a word, and each word that a regular ending could have made it from.
// Some are no words, which does no harm.
func bases(word string) []string {
	all := append(make([]string, 0, 8), word)
	for _, ending := range [...]string{"s", "es", "ed", "ing"} {
		base, ok := strings.CutSuffix(word, ending)
		last := len(base) - 1
		if !ok || last < 1 {
			continue
		}
		if all = append(all, base); ending == "s" {
			continue
		}
		all = append(all, base+"e") // hoped
		switch {
		case base[last] == base[last-1] && last > 2: // hopped, but not added
			all = append(all, base[:last])
		case base[last] == 'i': // cried
			all = append(all, base[:last]+"y")
		case base[last] == 'y' && last == 1: // dying
			all = append(all, base[:last]+"ie")
		}
	}
	return all
}

// OtherNumber returns the plural of a noun whose plural is irregular, or the singular
// of such a plural. For any other word it returns "". No stemmer relates these.
func OtherNumber(word string) string {
	for _, n := range irregularNouns {
		for _, way := range [...][2]string{{n.singular, n.plural}, {n.plural, n.singular}} {
			head, ok := strings.CutSuffix(word, way[0])
			if ok && (head == "" || n.compounds && len(head) >= 3 && IsOrdinary(head) && IsOrdinary(head+way[1])) {
				return head + way[1]
			}
		}
	}
	return ""
}

// irregularNouns leaves out plurals that are commoner as another word, such as
// "bases", "axes", "data" and "media".
var irregularNouns = [...]struct {
	singular, plural string
	compounds        bool // it also ends longer nouns, as in "fireman" and "bookshelf"
}{
	{"man", "men", true}, {"woman", "women", true}, {"child", "children", true}, {"person", "people", true},
	{"foot", "feet", true}, {"tooth", "teeth", true}, {"mouse", "mice", true},
	{"goose", "geese", false}, {"louse", "lice", false}, {"ox", "oxen", false}, {"penny", "pence", false},

	{"knife", "knives", true}, {"wife", "wives", true}, {"leaf", "leaves", true}, {"shelf", "shelves", true},
	{"wolf", "wolves", true}, {"loaf", "loaves", true}, {"scarf", "scarves", true},
	{"life", "lives", false}, {"calf", "calves", false}, {"half", "halves", false}, {"elf", "elves", false},
	{"self", "selves", false}, {"thief", "thieves", false}, {"hoof", "hooves", false}, {"dwarf", "dwarves", false},
	{"wharf", "wharves", false}, {"sheaf", "sheaves", false},

	{"cactus", "cacti", false}, {"fungus", "fungi", false}, {"nucleus", "nuclei", false}, {"radius", "radii", false},
	{"stimulus", "stimuli", false}, {"alumnus", "alumni", false}, {"locus", "loci", false}, {"syllabus", "syllabi", false},
	{"genus", "genera", false}, {"corpus", "corpora", false},
	{"bacterium", "bacteria", false}, {"curriculum", "curricula", false}, {"spectrum", "spectra", false},
	{"stratum", "strata", false}, {"maximum", "maxima", false}, {"minimum", "minima", false},
	{"criterion", "criteria", false}, {"phenomenon", "phenomena", false}, {"automaton", "automata", false},
	{"index", "indices", false}, {"matrix", "matrices", false}, {"vertex", "vertices", false},
	{"vortex", "vortices", false}, {"appendix", "appendices", false},
	{"analysis", "analyses", false}, {"crisis", "crises", false}, {"thesis", "theses", false},
	{"hypothesis", "hypotheses", false}, {"diagnosis", "diagnoses", false}, {"parenthesis", "parentheses", false},
	{"oasis", "oases", false}, {"quiz", "quizzes", false}, {"bus", "buses", false},
}
