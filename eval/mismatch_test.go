package eval

import (
	"fmt"
	"strings"
	"testing"
)

func TestMismatchesAreNamed(t *testing.T) {
	// A file has a line for each i from 1 to 40, whose topic is step*i.
	file := func(line string, step int) string {
		var text strings.Builder
		for i := 1; i <= 40; i++ {
			fmt.Fprintf(&text, line+"\n", step*i, i)
		}
		return text.String()
	}
	judgements := mustRead(t, ReadJudgements, file("%d 0 doc-%d 1", 1))
	for _, c := range []struct {
		line string
		step int
		want string
	}{
		{"%d Q0 doc-%d", 1, ""},
		{"%d Q0 doc-%d", 2, "by position, as Cranfield's do: run them with --renumber"},
		{"%02d Q0 doc-%d", 1, `leading zeros, as "01" does from "1"`},
		{"%d.0 Q0 doc-%d", 1, "a decimal point"},
		{"MB%03d Q0 doc-%d", 1, `a prefix or a suffix, as "MB001" does from "1"`},
		{"t%[1]dx%[1]d Q0 doc-%d", 1, "0 of 40 topics have judgements"},
		{"%d Q0 doc-%02d", 1, `leading zeros, as "doc-01" does from "doc-1"`},
		{"%d Q0 DOC-%d", 1, "letter case"},
		{"%d Q0 all/doc-%d.html", 1, "a folder or a file extension"},
		{"%d Q0 %d", 1, "a prefix or a suffix"},
		{"%d Q0 other-9%d", 1, "few or none of the hits are judged"},
	} {
		var got string
		Evaluate(judgements, mustRead(t, ReadRun, file(c.line+" 1 1 r", c.step)), Options{Warn: func(message string) { got += message }})
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s by %d: got %q, want %q", c.line, c.step, got, c.want)
		}
	}
}

func TestAMismatchIsShownByIDsThatDiffer(t *testing.T) {
	j := mustRead(t, ReadJudgements, "a 0 x 1\nb 0 x 1\nc 0 x 1\n")
	if got, want := topicMismatch(j, []string{"a", "d", "e"}), `such as "d" and the judgements "b"`; !strings.Contains(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
