package eval

import (
	"slices"
	"strings"
	"testing"
)

func titles(src Source) ([]Topic, error) { return ReadTopics(src, TopicOptions{}) }

func TestEachFormOfTopics(t *testing.T) {
	want := []Topic{{"7", "salt & pepper"}, {"12", "x < y"}}
	for _, text := range []string{
		"<top>\n<num> Number: 007\n<title> Topic: salt\n& pepper\n<desc> Description:\nno\n</top>\n<TOP><NUM>12</NUM><TITLE>x < y</TITLE></TOP>",
		"<top><num>7</num><FR-title>salt <b>&#38;</b> pepper</FR-title></top><top><num>12</num><FR-title>x &lt; y</FR-title></top>",
		`<?xml version="1.0"?><!DOCTYPE w [<!ELEMENT topic (query)>]><w><!-- <topic> -->
		 <topic type="a b" number="7"><query>salt &amp; pepper</query><subtopic number="1">no</subtopic></topic>
		 <topic number='12'><query><![CDATA[x < y]]></query></topic></w>`,
		"<DOC>\n<DOCNO> 7 </DOCNO>\nsalt & pepper\n</DOC>\n<DOC><DOCNO>12</DOCNO>x < y</DOC>",
		".I 007\r\n.W\r\nsalt &\r\npepper\r\n.N\r\nno\r\n.I 012\r\n.W x < y\r\n",
		`{"_id": "7", "text": "salt & pepper", "metadata": {"query": "no"}}` + "\n\n" + `{"_id": 12, "text": "x < y"}`,
		`[{"qid": 7, "query": "salt & pepper"},` + "\n" + ` {"qid": 12, "query": "x < y"}]`,
		"\uFEFF7\tsalt  & pepper\n# a comment\n12\tx < y\t\n\t\n",
		"qid\tnote\tquery\n\"7\"\tno\t\"salt & pepper\"\n12\t\tx < y",
		"Our topics\t\nQuery\tQuery ID\nsalt & pepper\t7\nx < y\t12",
		"7,\"salt & pepper\"\n12,x < y\n",
	} {
		if got := mustRead(t, titles, text); !slices.Equal(got, want) {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

func TestTopicFields(t *testing.T) {
	for _, text := range []string{
		"<top><num>1<title>a<desc> Description:\nb: c<narr> Narrative\nd</top>",
		`<topic number="1"><query>a</query><question>b: c</question><narrative>d</narrative></topic>`,
		`{"_id": "1", "text": "a", "metadata": {"description": "b: c", "narrative": "d"}}`,
	} {
		got, err := ReadTopics(inline(text), TopicOptions{Fields: []string{"narr", "Title", "desc"}})
		if !slices.Equal(got, []Topic{{"1", "d a b: c"}}) {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
	wantErrors(t, func(src Source) ([]Topic, error) { return ReadTopics(src, TopicOptions{Fields: []string{"desc"}}) },
		map[string]string{".I 1\n.W\na\n.A\nb": `no field "desc"; they have a, w`})
}

func TestTopicsAreRenumberedBeforeTheyAreNarrowed(t *testing.T) {
	j := mustRead(t, ReadJudgements, "1 0 a 1\n3 0 a 0")
	got, err := ReadTopics(inline("1\ta\n4\tb\n9\tc"), TopicOptions{Renumber: true, Judged: j})
	if !slices.Equal(got, []Topic{{"1", "a"}, {"3", "c"}}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFaultyTopics(t *testing.T) {
	wantErrors(t, titles, map[string]string{
		"":                                   "no topics",
		"<html></html>":                      "no topics",
		"1\ta\njust words":                   "file:2: expected",
		"1\ta\n\n1\tb":                       "file:3: topic 1 is there twice; the first is on line 1",
		"\n<top><title>a</top>":              "file:2: the topic has no id",
		"<top><num>1\n<top><num>2</top>":     "file:1: the <top> is not closed before the next, on line 2",
		"<top><num>1<title>a":                "is the file complete?",
		".I 1\nwords":                        "file:2: expected the mark",
		`{"id":1,"text":"a"}` + "\n{\"id\":": "file:2: the topic is not valid JSON",
		"[\n1]":                              "file:2: expected a JSON object",
		"1 0 d1 1\n":                         "file:1: expected an id, a tab and the text",
		"do goldfish grow\t7":                "the id must come before",
		"1,salt, pepper":                     "is a comma unquoted?",
	})
}

func TestWrittenTopicsAreReadBack(t *testing.T) {
	var out strings.Builder
	written := []Topic{{"id", "a\tb\nc"}, {"#2 x", `"a phrase"`}, {"3", ""}}
	if err := WriteTopics(&out, written); err != nil {
		t.Fatal(err)
	}
	if got := mustRead(t, titles, out.String()); !slices.Equal(got, []Topic{{"id", "a b c"}, {"%232%20x", `"a phrase"`}, {"3", ""}}) {
		t.Errorf("got %q from %q", got, &out)
	}
}

func TestPublicTopics(t *testing.T) {
	for name, want := range map[string]struct {
		count   int
		firstID string
	}{
		"trec-topics/topics.adhoc.51-100.txt":     {50, "51"},
		"trec-topics/topics.robust04.txt":         {250, "301"},
		"trec-topics/topics.web.1-50.txt":         {50, "1"},
		"trec-topics/topics.covid-round5.xml":     {50, "1"},
		"trec-topics/topics.dl19-passage.txt":     {43, "156493"},
		"trec-topics/topics.clef06fr.mono.fr.txt": {49, "301-AH"},
		"ir/cacm-anserini/topics.cacm.txt":        {64, "1"},
		"ir/cacm-smart/query.text":                {64, "1"},
		"ir/beir-nfcorpus/queries.jsonl":          {3237, "PLAIN-3"},

		"ir/beir-scifact/anserini/topics.beir-v1.0.0-scifact.test.tsv.gz": {300, "1"},
	} {
		topics, err := titles(public(t, name))
		if err != nil || len(topics) != want.count || topics[0].ID != want.firstID {
			t.Fatalf("%s: %d topics, %v; want %+v", name, len(topics), err, want)
		}
		for _, topic := range topics {
			if topic.Text == "" || strings.HasPrefix(topic.Text, "Topic:") {
				t.Errorf("%s: %q", name, topic)
			}
		}
	}
}
