package analysis

import (
	"bytes"
	"log"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"unicode"
)

func TestNew(t *testing.T) {
	for name, want := range map[string]string{
		"": "en", "en": "en", "English": "en", "en-GB": "en", "pt_BR": "pt", "nb": "no", "zh-Hant": "zh", "none": "none",
	} {
		if got := mustNew(t, name).Language(); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
	for _, name := range []string{"klingon", "-"} {
		if _, err := New(name); err == nil || !strings.Contains(err.Error(), "de, en, es") {
			t.Errorf("%q: got %v, want the list of languages", name, err)
		}
	}
	if !strings.Contains(Version(), unicode.Version) {
		t.Errorf("version %s does not name Unicode's", Version())
	}
}

func TestFold(t *testing.T) {
	a := mustNew(t, "en")
	for form, want := range map[string]string{
		"café": "cafe", "việt": "viet", "straße": "strasse", "søren": "soren", "łódź": "lodz", "đà": "da",
		"æther": "aether", "œuvre": "oeuvre", "ǿ": "o", "ısparta": "isparta", "col·legi": "collegi",
		"οδός": "οδοσ", "ёлка": "елка", "за\u0301мок": "замок",
		"мой": "мой", "パン": "パン", "कुल": "कुल", "ที่": "ที่", "한": "한",
		"كِتَاب": "كتاب", "أحمد": "احمد", "שָׁלוֹם": "שלום", "צה\"ל": "צהל", "٢٠٢٤": "2024", "๑๙": "19",
		"don't": "dont", "u.s.a": "usa", "u.s.a's": "usas", "os.path": "os.path", "a.out": "a.out", "c++": "c++",
		"1,000": "1000", "1,234,567.89": "1234567.89", "1.000": "1.000", "1.000.000": "1000000", "3,14": "3,14",
		"0,125": "0,125", "192.168.100.200": "192.168.100.200", "v1.2.3": "1.2.3", "v8": "v8",
	} {
		if got := a.Fold(form); got != want {
			t.Errorf("%s folds to %s, want %s", form, got, want)
		}
		if form == want && testing.AllocsPerRun(3, func() { a.Fold(form) }) > 0 {
			t.Errorf("folding %s allocates", form)
		}
	}
	german := mustNew(t, "de")
	for form, want := range map[string]string{"1.000": "1000", "1,000": "1,000", "1.000,50": "1000,50"} {
		if got := german.Fold(form); got != want {
			t.Errorf("in German %s folds to %s, want %s", form, got, want)
		}
	}
}

func TestFormsThatShareAStem(t *testing.T) {
	for _, group := range []string{
		"ar الكتاب كتاب كِتَاب", "da huset husene", "de häuser haus haeuser hauses", "de straße strassen",
		"en running runs run", "en schindler's schindler", "en o'brien's obrien", "en café cafes", "en having have",
		"es información informaciones informacion", "es solución solucion soluciones", "fi talossa talot",
		"fr université universite universités universites", "fr chevaux cheval", "ga bhád bád",
		"hu ház házak házban", "it attività attivita", "nl boeken boek", "no husene huset",
		"pt informação informacao", "ro informație informaţie informații", "ru ёлками елка ё\u0301лки",
		"sv flickorna flicka", "ta மாணவர்கள் மாணவர்", "tr kitapları kitap",
	} {
		words := strings.Fields(group)
		a := mustNew(t, words[0])
		for _, form := range words[2:] {
			if got, want := a.Stem(form), a.Stem(words[1]); got != want {
				t.Errorf("%s: %s gives %s, but %s gives %s", words[0], form, got, words[1], want)
			}
		}
	}
}

func TestStem(t *testing.T) {
	for _, c := range [][3]string{
		{"none", "cafés", "cafes"}, {"en", "1990s", "1990s"}, {"en", "os.paths", "os.paths"}, {"en", "c++", "c++"},
		{"en", "東京", "東京"}, {"hu", "bomba", "bom"}, {"de", "quelle", "quell"}, {"de", "bauern", "bau"},
	} {
		if got := mustNew(t, c[0]).Stem(c[1]); got != c[2] {
			t.Errorf("%s: %s gives %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func TestStemIsNeverEmpty(t *testing.T) {
	a := mustNew(t, "tr")
	if a.stem("leri") != "" {
		t.Fatal("the stemmer no longer empties leri: this test needs another word")
	}
	if got := a.Stem("leri"); got != "leri" {
		t.Errorf("got %q", got)
	}
}

func TestStemmersNeitherLogNorPanic(t *testing.T) {
	var logged bytes.Buffer
	log.SetOutput(&logged)
	defer log.SetOutput(os.Stderr)
	mustNew(t, "fr").Stem("voudrion")

	pieces := strings.Fields(`a e i o u y s n r t l d g qu é è ë á í ó ä ø ı ş ß ión ación ement amente ing ed ies ler
		voudr ion а и я ь н в ост ейш ال و ة ها ك க ம ் ள ை`)
	rng := rand.New(rand.NewPCG(3, 4))
	for _, code := range Languages() {
		a := mustNew(t, code)
		for range 1000 {
			var word string
			for near, n := rng.IntN(len(pieces)), rng.IntN(6); n >= 0; n-- {
				word += pieces[(near+rng.IntN(16))%len(pieces)]
			}
			if a.Stem(word) == "" {
				t.Fatalf("%s: %s has no stem", code, word)
			}
		}
	}
	if logged.Len() > 0 {
		t.Errorf("a stemmer logged %q", logged.String())
	}
}

func TestIsStop(t *testing.T) {
	for code, c := range map[string]struct{ stops, others string }{
		"en":   {"the would it's don't isn't we're i'll can't", "cat u.s it_is schindler's o'clock won haven"},
		"fr":   {"le les à qu'il c'est", "thé l'homme"},
		"es":   {"el más mas", "té"},
		"ru":   {"её еще", "дом"},
		"ar":   {"في مِن", "كتاب"},
		"hu":   {"az", "ház"},
		"none": {"", "the"},
	} {
		a := mustNew(t, code)
		for want, forms := range map[bool]string{true: c.stops, false: c.others} {
			for form := range strings.FieldsSeq(forms) {
				if a.IsStop(form) != want {
					t.Errorf("%s: IsStop(%s) is %t", code, form, !want)
				}
			}
		}
	}
}

func TestStopListsHoldForms(t *testing.T) {
	for _, l := range languages() {
		a := mustNew(t, l.code)
		if l.stem != nil && l.libraryStop == nil && l.ownStops == "" {
			t.Errorf("%s has a stemmer but no stop words", l.code)
		}
		for word := range strings.FieldsSeq(l.ownStops) {
			if form := collect(a, word)[0].form; form != word || !a.IsStop(form) {
				t.Errorf("%s: the stop word %s is read as %s", l.code, word, form)
			}
		}
	}
}
