// Package eval measures how well a search engine ranks.
//
// It reads the topics and judgements of a test collection in the forms in which
// they are distributed, makes a [Run] with any [SearchFunc], scores it as
// trec_eval 10 does, compares runs with significance tests, and studies what
// typos cost. Whatever is random takes a seed, and no result depends on the
// number of threads.
//
// Each function checks its options. Their Validate methods do so beforehand, to
// spare the reading of large files. Warnings name the flags of the nearword
// command that would put a fault right.
//
// A TREC file cannot hold white space in an id. So wherever an id enters a
// [Run] or [Judgements], its white space is written as in a URL: "a b" becomes
// "a%20b" on both sides, and the two still match.
package eval
