package textfile

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// CheckEncoding refuses a name that Options.Encoding would not accept.
func CheckEncoding(name string) error {
	_, err := encodingNamed(name)
	return err
}

// encodingNamed knows the names that browsers do, and those of Python and DOS
// that they lack. It returns nil for no name.
func encodingNamed(name string) (encoding.Encoding, error) {
	bare := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
	switch bare {
	case "":
		return nil, nil
	case "utf8sig", "utf8bom":
		return unicode.UTF8, nil
	case "utf16", "utf16le":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case "utf16be":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	case "utf32", "utf32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case "utf32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	case "cp437", "ibm437":
		return charmap.CodePage437, nil
	case "cp850", "ibm850":
		return charmap.CodePage850, nil
	case "cp852", "ibm852":
		return charmap.CodePage852, nil
	case "macroman":
		return charmap.Macintosh, nil
	case "latin9":
		return charmap.ISO8859_15, nil
	case "cp874":
		return charmap.Windows874, nil
	case "cp932", "shiftjis":
		name = "shift_jis"
	case "cp936":
		name = "gbk"
	case "cp949":
		name = "euc-kr"
	case "cp950":
		name = "big5"
	}
	for _, label := range []string{name, strings.ReplaceAll(name, "_", "-"), bare} {
		// Browsers map a few retired encodings to one that drops all the text.
		if enc, err := htmlindex.Get(label); err == nil && enc != encoding.Replacement {
			return enc, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q; try utf-8, utf-16, windows-1252, windows-1251, shift_jis or gbk", name)
}

// decode converts a stream whose encoding is marked, evident or named. Any
// other stream is left as it is, for the tidier to judge line by line.
func decode(in *bufio.Reader, name string) (io.Reader, error) {
	enc, err := encodingNamed(name)
	if err != nil {
		return nil, err
	}
	head, err := sniff(in)
	if err != nil {
		return nil, err
	}
	if evident := evidentEncoding(head); evident != "" {
		enc, _ = encodingNamed(evident)
	}
	if enc == nil || enc == unicode.UTF8 {
		return in, nil
	}
	return enc.NewDecoder().Reader(in), nil
}

// evidentEncoding names the encoding that the start of a stream shows, if any.
func evidentEncoding(head []byte) string {
	for _, m := range [...]struct{ mark, name string }{
		{byteOrderMark, "utf-8"},
		{"\xff\xfe\x00\x00", "utf-32le"},
		{"\x00\x00\xfe\xff", "utf-32be"},
		{"\xff\xfe", "utf-16le"},
		{"\xfe\xff", "utf-16be"},
	} {
		if bytes.HasPrefix(head, []byte(m.mark)) {
			return m.name
		}
	}
	if bytes.IndexByte(head, 0) < 0 {
		return ""
	}
	little, big := asciiUnits(head, 0), asciiUnits(head, 1)
	switch enough := max(1, len(head)/100); { // Chinese has little ASCII but its line ends
	case little >= enough && little > 2*big:
		return "utf-16le"
	case big >= enough && big > 2*little:
		return "utf-16be"
	}
	return ""
}

// asciiUnits counts the ASCII characters of head as UTF-16 with the low byte at
// the given offset. It returns 0 if head cannot be such a text: it has control
// characters, or no line end and little ASCII, as has UTF-8 with a stray zero.
func asciiUnits(head []byte, low int) int {
	ascii, wideEnds, narrowEnds, printable := 0, 0, 0, 0
	for i := 0; i+1 < len(head); i += 2 {
		lo, hi := head[i+low], head[i+1-low]
		switch {
		case hi == '\n', hi != 0 && lo == '\n':
			narrowEnds++
		case hi != 0:
			if ' ' <= hi && hi < 0x7f && ' ' <= lo && lo < 0x7f {
				printable++
			}
		case lo == '\n' || lo == '\r':
			wideEnds++
		case lo < ' ' && lo != '\t' && lo != '\f':
			return 0
		case lo < 0x80:
			ascii++
		}
	}
	if ascii+wideEnds <= printable && wideEnds <= narrowEnds {
		return 0
	}
	return ascii + wideEnds
}
