package column

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/nearword/nearword/internal/document"
)

// A Value is a leaf of a document as a typed column holds it: a byte for its
// JSON kind, then its text.
type Value string

// AppendValue appends the Value of the given kind and text.
func AppendValue(dst []byte, kind document.Kind, text []byte) []byte {
	if kind == document.Array || kind == document.Object {
		text = nil // it is empty, however it was spaced
	}
	return append(append(dst, byte(kind)), text...)
}

// Kind returns the value's JSON kind.
func (v Value) Kind() document.Kind { return document.Kind(v[0]) }

// Text returns the value as it was written, without a string's quotes.
func (v Value) Text() string { return string(v[1:]) }

// A column keeps its values sorted, so that a filter is two binary searches and a sort
// compares ordinals. One order has to serve numbers, dates and text, which each have
// many spellings. So a value is compared by a key, whose bytewise order is the order
// that users expect. Keys are not stored, but columns are stored in their order: a
// change to any key is a change of the format.

// A key starts with its class. Values compare only within a class, and those
// from ClassNull on count as missing in sorts, facets and distinct.
const (
	ClassNumber = 1 + iota // a number, or a string that JSON would read as one
	ClassTime              // a string that is a date, with or without a time
	ClassText              // any other string, or a boolean
	ClassNull
	ClassEmpty // an empty string, array or object
)

// AppendKey appends a key whose bytewise order is the order of values. Values
// that compare as equal, such as 1 and "1.0" or "Red" and "red", have the same key.
func (v Value) AppendKey(dst []byte) []byte {
	switch v.Kind() {
	case document.Null:
		return append(dst, ClassNull)
	case document.Array, document.Object:
		return append(dst, ClassEmpty, v[0])
	}
	return AppendTextKey(dst, v.Text())
}

// AppendTextKey appends the key of a string, number or boolean written as text.
func AppendTextKey(dst []byte, text string) []byte {
	if text == "" {
		return append(dst, ClassEmpty, byte(document.String))
	}
	if n, ok := parseNumber(text); ok {
		return n.appendKey(append(dst, ClassNumber))
	}
	if t, ok := parseTime(text); ok {
		return appendTimeKey(dst, t)
	}
	return appendWordKey(append(dst, ClassText), text)
}

// appendWordKey appends text in lower case. If it has accents, the same without
// them goes first, so that "Éclair" sorts beside "eclair" yet differs from it.
func appendWordKey(dst []byte, text string) []byte {
	start, ascii := len(dst), true
	for _, r := range text {
		dst, ascii = utf8.AppendRune(dst, unicode.ToLower(r)), ascii && r < utf8.RuneSelf
	}
	if ascii {
		return dst
	}
	lower := norm.NFD.String(string(dst[start:]))
	bare := strings.Map(func(r rune) rune {
		if r >= 0x300 && r <= 0x36f { // the combining accents of European scripts
			return -1
		}
		return r
	}, lower)
	if dst = append(dst[:start], bare...); bare != lower {
		dst = append(append(dst, 0), lower...)
	}
	return dst
}

// Period returns the keys from the start of a year or month, such as "2024" or
// "2024-03", up to but without the start of the next.
func Period(text string) (from, to []byte, ok bool) {
	start, err := time.Parse("2006-01"[:min(len(text), 7)], text)
	if err != nil || len(text) != 4 && len(text) != 7 {
		return nil, nil, false
	}
	end := start.AddDate(1, 0, 0)
	if len(text) == 7 {
		end = start.AddDate(0, 1, 0)
	}
	return appendTimeKey(nil, start), appendTimeKey(nil, end), true
}

func appendTimeKey(dst []byte, t time.Time) []byte {
	dst = binary.BigEndian.AppendUint64(append(dst, ClassTime), uint64(t.Unix())^1<<63)
	return binary.BigEndian.AppendUint32(dst, uint32(t.Nanosecond()))
}

// A number is ±0.digits × 10^exponent, with no zero at either end of digits.
// Keeping the digits, not a float, tells apart integers of any size.
type number struct {
	negative bool
	digits   string
	exponent int
}

// parseNumber accepts JSON's grammar only, so 007 and +44 stay text.
func parseNumber(text string) (n number, ok bool) {
	text, n.negative = strings.CutPrefix(text, "-")
	whole, text := cutDigits(text)
	if whole == "" || len(whole) > 1 && whole[0] == '0' {
		return n, false
	}
	var fraction string
	if rest, dotted := strings.CutPrefix(text, "."); dotted {
		fraction, text = cutDigits(rest)
		if fraction == "" {
			return n, false
		}
	}
	if text != "" {
		exponent, err := strconv.ParseInt(text[1:], 10, 24)
		if text[0]|0x20 != 'e' || err != nil {
			return n, false
		}
		n.exponent = int(exponent)
	}
	digits := strings.TrimLeft(whole+fraction, "0")
	n.digits, n.exponent = strings.TrimRight(digits, "0"), n.exponent+len(digits)-len(fraction)
	return n, true
}

func cutDigits(text string) (digits, rest string) {
	rest = strings.TrimLeft(text, "0123456789")
	return text[:len(text)-len(rest)], rest
}

// appendKey appends the sign, the exponent and the digits. Since the digits start with
// no zero, a greater exponent means a greater magnitude, and under equal exponents the
// digits compare as text. Inverting every bit reverses that order for negative numbers.
func (n number) appendKey(dst []byte) []byte {
	if n.digits == "" {
		return append(dst, 0x80)
	}
	start := len(dst)
	dst = binary.BigEndian.AppendUint32(append(dst, 0xff), uint32(n.exponent+math.MaxInt32/2))
	dst = append(append(dst, n.digits...), 0)
	if n.negative {
		for i := range dst[start:] {
			dst[start+i] ^= 0xff
		}
	}
	return dst
}

// parseTime accepts dates that start with the year, which nobody can misread.
// A time without a zone is taken as UTC.
func parseTime(text string) (time.Time, bool) {
	const date = len("2006-01-02")
	if len(text) < date || text[4] != text[7] || text[4] != '-' && text[4] != '/' {
		return time.Time{}, false
	}
	day := "2006" + text[4:5] + "01" + text[4:5] + "02"
	clocks := []string{""}
	if len(text) > date {
		day += text[date : date+1]
		clocks = []string{"15:04:05Z07:00", "15:04:05", "15:04", "15:04Z07:00", "15:04:05Z0700", "15:04:05 Z0700", "15:04:05Z07"}
		if text[date] != 'T' && text[date] != ' ' {
			return time.Time{}, false
		}
	}
	for _, clock := range clocks {
		if t, err := time.Parse(day+clock, text); err == nil {
			return t, true
		}
	}
	return time.Time{}, false
}
