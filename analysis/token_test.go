package analysis

import (
	"fmt"
	"strings"
	"testing"
)

func mustNew(t testing.TB, language string) *Analyzer {
	t.Helper()
	a, err := New(language)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// show writes the forms of text between spaces, a Whole or Bigram as [form/span].
func show(a *Analyzer, text string) string {
	var forms []string
	for t := range a.Tokens([]byte(text)) {
		if t.Kind == Whole || t.Kind == Bigram {
			forms = append(forms, fmt.Sprintf("[%s/%d]", t.Form, t.Span))
		} else {
			forms = append(forms, string(t.Form))
		}
	}
	return strings.Join(forms, " ")
}

func TestForms(t *testing.T) {
	for _, c := range []struct{ name, language, text, want string }{
		{"empty", "en", "", ""},
		{"punctuation", "en", " ___ ... — ' ", ""},
		{"plain", "en", "The quick, brown fox.", "the quick brown fox"},
		{"hyphen", "en", "heat-resistant", "heat resistant"},
		{"dotted", "en", "os.path.join x", "[os.path.join/3] os path join x"},
		{"snake", "en", "snake_case __init__", "[snake_case/2] snake case [__init__/1] init"},
		{"elision", "fr", "L’homme", "[l'homme/2] l homme"},
		{"contraction", "en", "don't", "[don't/2] don t"},
		{"possessive", "en", "Schindler’s dogs' O'Brien's", "schindler's dogs [o'brien's/2] o brien's"},
		{"no possessive", "none", "Schindler's", "[schindler's/2] schindler s"},
		{"signs", "en", "C++ C# F♯, C (C++17) C#.NET", "c++ c# f# c c++ 17 c# net"},
		{"not signs", "en", "a+b foo#bar a++b a#b room#4 notepad++", "a b foo bar a b a b room 4 notepad"},
		{"sign before Han", "en", "C++语", "c++ 语"},
		{"numbers", "en", "3.14 1,000 1,234,567.89 2.5mm 3,14 007", "3.14 1,000 1,234,567.89 2.5mm 3,14 007"},
		{"versions", "en", "v1.2.3 3.11.2 1.234.5", "[v1.2.3/3] v1 2 3 [3.11.2/3] 3 11 2 [1.234.5/3] 1 234 5"},
		{"list", "en", "1,2,3,4", "[1,2,3,4/4] 1 2 3 4"},
		{"address", "en", "192.168.100.200", "[192.168.100.200/4] 192 168 100 200"},
		{"acronym", "en", "U.S.A.", "[u.s.a/3] u s a"},
		{"mail", "en", "ann@example.org", "ann [example.org/2] example org"},
		{"URL", "en", "https://go.dev/doc?q=1", "https [go.dev/2] go dev doc q 1"},
		{"invalid UTF-8", "en", "caf\xe9 au\xff\xfelait é\xc3", "caf au lait é"},
		{"decomposed", "en", "Cafe\u0301 J\u030c", "café ǰ"},
		{"compatibility", "en", "ﬁsh ＡＢＣ１２３ ３．１４ 𝐁𝐨𝐥𝐝 m²", "fish abc123 3.14 bold m2"},
		{"spelt-out signs", "en", "Java™ 3½ №5", "java tm 3 [1⁄2/2] 1 2 no 5"},
		{"invisible", "en", "\ufeffhy\u00adphen zero\u200bwidth e\u200d\u0301", "hyphen zerowidth é"},
		{"other spaces", "en", "a\u00a0b\u202fc\u3000d", "a b c d"},
		{"sigma", "none", "ΟΔΟΣ ΣΟΦΟΣ.", "οδος σοφος"},
		{"Turkish", "tr", "ISPARTA İzmir I\u0307zmir", "ısparta izmir izmir"},
		{"not Turkish", "en", "ISPARTA İzmir", "isparta izmir"},
		{"Han", "en", "東京都。京", "[東京/2] 東 [京都/2] 京 都 京"},
		{"newer Han", "en", "\u9fef\U00030000", "[\u9fef\U00030000/2] \u9fef \U00030000"},
		{"newer letters", "en", "ᲐᲑ 𞤀𞤣 xꞵꞹy", "აბ 𞤢𞤣 xꞵꞹy"},
		{"kana", "en", "ﾊﾟﾝを", "[パン/2] パ [ンを/2] ン を"},
		{"mixed", "en", "Go言語v2", "go [言語/2] 言 語 v2"},
		{"Korean", "en", "학교에 \u1100\u1161", "[학교/2] 학 [교에/2] 교 에 가"},
		{"Thai", "en", "ที่นี่ ๑๒", "[ที่นี่/2] ที่ นี่ ๑๒"},
		{"Lao, Khmer, Myanmar", "en", "ລາ ខ្មែ မြန်", "[ລາ/2] ລ າ [ខ្មែ/2] ខ្ មែ [မြန်/2] မြ န်"},
		{"Hindi", "en", "हिन्दी कुल", "हिन्दी कुल"},
		{"Hebrew", "en", "צה״ל ג'ירפה", "צה\"ל ג'ירפה"},
		{"Arabic", "ar", "كتـــاب", "كتاب"},
		{"emoji", "en", "I❤️go👍🏽 🇫🇷🇩🇪 → ©", "i ❤ go 👍 🇫🇷 🇩🇪"},
	} {
		if got := show(mustNew(t, c.language), c.text); got != c.want {
			t.Errorf("%s: %q gives\n%s, want\n%s", c.name, c.text, got, c.want)
		}
	}
}
