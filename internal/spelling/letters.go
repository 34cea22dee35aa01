package spelling

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A letter is a character and what makes it easy to mistake.
type letter struct {
	char, base rune // with and without its accents
	vowel      bool
}

func letterOf(c rune) letter {
	if c < utf8.RuneSelf {
		return letter{c, c, latinVowels.has(c)}
	}
	base := c
	if parts := norm.NFD.Properties(utf8.AppendRune(make([]byte, 0, utf8.UTFMax), c)).Decomposition(); parts != nil {
		base, _ = utf8.DecodeRune(parts)
	}
	return letter{c, base, latinVowels.has(base) || strings.ContainsRune("æøœıаеиоуыэюяієαεηιουω", base)}
}

// An alphabetSet holds some of the letters a to z.
type alphabetSet uint32

const latinVowels alphabetSet = 1 | 1<<('e'-'a') | 1<<('i'-'a') | 1<<('o'-'a') | 1<<('u'-'a') | 1<<('y'-'a')

func (s alphabetSet) has(c rune) bool { return s>>uint32(c-'a')&1 != 0 }

// A relation lists some letters for each of a to z.
type relation [26]string

func (r *relation) of(c rune) (set alphabetSet) {
	if 'a' <= c && c <= 'z' {
		for _, other := range []byte(r[c-'a']) {
			set |= 1 << (other - 'a')
		}
	}
	return set
}

// sounds relates consonants that can spell the same sound, or nearly so.
var sounds = relation{
	'b' - 'a': "p", 'c' - 'a': "kqstx", 'd' - 'a': "t", 'f' - 'a': "v", 'g' - 'a': "jk", 'j' - 'a': "g",
	'k' - 'a': "cgq", 'm' - 'a': "n", 'n' - 'a': "m", 'p' - 'a': "b", 'q' - 'a': "ck", 's' - 'a': "ctxz",
	't' - 'a': "cds", 'v' - 'a': "fw", 'w' - 'a': "v", 'x' - 'a': "cs", 'z' - 'a': "s",
}

// keys relates neighbours on a QWERTY keyboard.
var keys = relation{
	"qswz", "ghnv", "dfvx", "cefrsx", "drsw", "cdgrtv", "bfhtvy", "bgjnuy", "jkou", "hikmnu", "ijlmo", "kop", "jkn",
	"bhjm", "iklp", "lo", "aw", "deft", "adewxz", "fgry", "hijy", "bcfg", "aeqs", "cdsz", "ghtu", "asx",
}
