package eval

import (
	"fmt"
	"testing"
)

func TestEachFormOfJudgements(t *testing.T) {
	const graded, binary = "map[1:map[:map[46:2]] 2:map[:map[7:-1]]]", "map[1:map[:map[46:1]] 2:map[:map[7:1]]]"
	for text, want := range map[string]string{
		"# a comment\n1 0 46 2\n\n 2\tQ0  7 -1 ":                       graded,
		"1\t0\t46\t2\n2 0\t7\t-1":                                      graded,
		"query-id\tcorpus-id\tscore\r\n1\t46\t2\r\n2\t7\t-1\r\n":       graded,
		"qid,docno,label\n\"1\",\"46\",2.0\n2,7,-1\n,,":                graded,
		"score\tcorpus-id\tquery-id\tnote\n2\t46\t1\tseen\n-1\t7\t2\t": graded,
		"1 46 2 \n2 7 -1 ":                                             graded,
		"01 0046  0 0\n02 7 0 0.000000":                                binary,
		"1 46\n2 7":                                                    binary,
		"01 0 046 0":                                                   "map[01:map[:map[046:0]]]",
		"q 1\tmy notes.txt\t1":                                         "map[q%201:map[:map[my%20notes.txt:1]]]",
		"1 0 0 0\n2 0 0 0":                                             "map[1:map[:map[0:0]] 2:map[:map[0:0]]]",
	} {
		if got := fmt.Sprint(mustRead(t, ReadJudgements, text).topics); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestFaultyJudgements(t *testing.T) {
	wantErrors(t, ReadJudgements, map[string]string{
		"# nothing":               "file: there are no judgements",
		"1 0 a 1\n1 0 b":          "file:2: 3 columns, but line 1 has 4",
		"1 0 a 1\n1 0 b high":     `file:2: the grade "high" is not a whole number`,
		"1 0 a 0.5":               `file:1: the grade "0.5"`,
		"1 0 a 1\n\n1 1 a 0":      "file:3: topic 1 has document a twice; the first is on line 1",
		"1 Q0 a 1 2.5 bm25":       "file:1: this looks like a run",
		"1\tdo goldfish grow old": "file:1: expected a judgement",
		"1\tgoldfish":             "file:1: expected a judgement",
	})
}

func TestPublicJudgements(t *testing.T) {
	for name, want := range map[string][2]int{
		"trec-topics/qrels.dl19-passage.txt":  {43, 9260},
		"trec-topics/qrels.web.201-250.txt":   {50, 14474},
		"ir/cranfield-smart/cranqrel":         {225, 1837},
		"ir/cranfield-trec/cranqrel.trec.txt": {225, 1837},
		"ir/cacm-smart/qrels.text":            {52, 796},
		"ir/beir-nfcorpus/qrels/test.tsv":     {323, 12334},
	} {
		j, err := ReadJudgements(public(t, name))
		if err != nil {
			t.Fatal(err)
		}
		got := [2]int{len(j.topics), 0}
		for _, groups := range j.topics {
			got[1] += len(groups[""])
		}
		if got != want {
			t.Errorf("%s: %d topics and judgements, want %d", name, got, want)
		}
	}
}
