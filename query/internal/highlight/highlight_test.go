package highlight

import (
	"strings"
	"testing"
	"unicode/utf8"
)

// marksOf marks each capital letter, as the clause of that letter.
func marksOf(text string) (marks []Mark) {
	for i, r := range text {
		if r >= 'A' && r <= 'Z' {
			marks = append(marks, Mark{i, i + 1, int(r)})
		}
	}
	return marks
}

func TestPassage(t *testing.T) {
	for text, want := range map[string]string{
		"a b c":                      "a b c",
		"a b c d e f":                "a b c d",
		"a B c d e f":                "a B c d",
		"a b c d e f g h I j k l m":  "h I j k",
		"a b c d e. f g H i j k":     "f g H i",
		"a b c d e f G":              "d e f G",
		"A A A x x x x x A B x x x":  "x A B x",
		"A x x x x x A x A x x x x":  "A x A x",
		"x x x x A x x x x x A x x ": "x A x x",
	} {
		if from, to := Passage(text, marksOf(text), 4); text[from:to] != want {
			t.Errorf("the passage of %q is %q, want %q", text, text[from:to], want)
		}
	}
}

func TestTextWithoutSpacesIsCut(t *testing.T) {
	for _, filler := range []string{"x", "漢", "กิ"} {
		text := strings.Repeat(filler, 5000) + "A" + strings.Repeat(filler, 5000)
		from, to := Passage(text, marksOf(text), 10)
		if passage := text[from:to]; !strings.Contains(passage, "A") || len(passage) > 400 || !utf8.ValidString(passage) {
			t.Errorf("among %q the passage is %.80q, %d bytes", filler, passage, len(passage))
		}
	}
}
