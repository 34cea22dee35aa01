package analysis

import "strings"

// numberLength returns the length of the number that starts word, if it is
// written as 3.14, 3,14 or 1,234,567.8 are. It returns 0 for a version, an
// address or a list (1.2.3, 10.0.0.1, 1,2,3), which are compounds.
func numberLength(word []byte) int {
	at := digitsLength(word)
	if at == 0 {
		return 0
	}
	if len(word) > at && at <= 3 && word[0] != '0' {
		at += groupsLength(word[at:])
	}
	if n := fractionLength(word[at:]); n > 0 && (digitsLength(word) == at || word[at] != word[at-4]) {
		at += n
	}
	if fractionLength(word[at:]) > 0 {
		return 0
	}
	return at
}

func digitsLength[T string | []byte](s T) int {
	n := 0
	for n < len(s) && isDigitByte(s[n]) {
		n++
	}
	return n
}

// groupsLength returns the length of the groups of thousands that start s, all
// with the same separator. Three groups with points are taken for an IP address.
func groupsLength[T string | []byte](s T) int {
	n := 0
	for n < len(s) && s[n] == s[0] && strings.IndexByte(",.'", s[0]) >= 0 && digitsLength(s[n+1:]) == 3 {
		n += 4
	}
	if n == 3*4 && s[0] == '.' {
		return 0
	}
	return n
}

// fractionLength returns the length of the point or comma and digits that start s.
func fractionLength(s []byte) int {
	if len(s) < 2 || s[0] != '.' && s[0] != ',' || !isDigitByte(s[1]) {
		return 0
	}
	return 1 + digitsLength(s[1:])
}

// foldNumber drops the separators of thousands from a word that starts with a
// number, and the v from a version such as v1.2.
func (l *language) foldNumber(word string) string {
	if version, ok := strings.CutPrefix(word, "v"); ok {
		if n := digitsLength(version); n > 0 && strings.HasPrefix(version[n:], ".") {
			return version
		}
		return word
	}
	lead := digitsLength(word)
	groups := groupsLength(word[lead:])
	if groups == 0 || lead == 0 || lead > 3 || word[0] == '0' {
		return word
	}
	separator, rest := word[lead:lead+1], word[lead+groups:]
	decimal := "."
	if l.decimalComma {
		decimal = ","
	}
	if strings.HasPrefix(rest, separator) || separator == decimal && groups == 4 && fractionLength([]byte(rest)) == 0 {
		return word
	}
	return strings.ReplaceAll(word[:lead+groups], separator, "") + rest
}
