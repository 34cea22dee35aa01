package table

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// A numberStyle is what a cell's format says that its number means. The rest of
// a format, such as a currency or rounding, would stop it being a number.
type numberStyle struct {
	date, clock bool
	elapsed     bool // hours go on past 24
	digits      int  // zeros pad it to this many, as in a postcode
}

func (b *workbook) readStyles(d *xml.Decoder) error {
	type numberFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []numberFormat `xml:"numFmts>numFmt"`
		Cells   []numberFormat `xml:"cellXfs>xf"`
	}
	if err := d.Decode(&styles); err != nil {
		return err
	}
	custom := map[int]numberStyle{}
	for _, defined := range styles.Formats {
		custom[defined.ID] = styleOfCode(defined.Code)
	}
	for _, cell := range styles.Cells {
		style, ok := custom[cell.ID]
		if !ok {
			style = builtInStyle(cell.ID)
		}
		b.styles = append(b.styles, style)
	}
	return nil
}

// builtInStyle knows the formats that a workbook need not spell out, among them
// the East Asian dates from 27 and from 50.
func builtInStyle(id int) numberStyle {
	switch {
	case id == 22:
		return numberStyle{date: true, clock: true}
	case id == 46:
		return numberStyle{clock: true, elapsed: true}
	case 18 <= id && id <= 21, id == 32, id == 33, id == 45, id == 47:
		return numberStyle{clock: true}
	case 14 <= id && id <= 17, 27 <= id && id <= 36, 50 <= id && id <= 58:
		return numberStyle{date: true}
	}
	return numberStyle{}
}

func styleOfCode(code string) numberStyle {
	var style numberStyle
	if len(code) > 1 && len(code) <= 255 && strings.Trim(code, "0") == "" {
		return numberStyle{digits: len(code)}
	}
	var letters []byte // that are not quoted, escaped or in brackets
	for code = strings.ToLower(code); code != "" && code[0] != ';'; {
		c := code[0]
		switch code = code[1:]; c {
		case '"':
			_, code, _ = strings.Cut(code, `"`)
		case '\\', '_', '*':
			code = code[min(1, len(code)):]
		case '[':
			var inside string
			inside, code, _ = strings.Cut(code, "]")
			style.elapsed = style.elapsed || inside != "" && strings.Trim(inside, "hms") == ""
		default:
			letters = append(letters, c)
		}
	}
	bare := string(letters)
	style.clock = style.elapsed || strings.ContainsAny(bare, "hs")
	style.date = strings.ContainsAny(bare, "yd") || !style.clock && strings.Contains(bare, "m")
	return style
}

// show returns a stored number as text: a date in ISO 8601, which sorts, and
// any other number to the 15 digits that a spreadsheet shows.
func (s numberStyle) show(stored string, is1904 bool) string {
	const lastDay = 2958465 // 31 December 9999
	n, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil || math.IsInf(n, 0) || math.IsNaN(n):
		return stored
	case (s.date || s.clock) && n >= 0 && n < lastDay+1:
		return s.showTime(n, is1904)
	case allDigits(stored):
		return strings.Repeat("0", max(0, s.digits-len(stored))) + stored
	}
	n, _ = strconv.ParseFloat(strconv.FormatFloat(n, 'e', 14, 64), 64) // at worst it is out of range, and infinite
	if size := math.Abs(n); size != 0 && (size < 1e-9 || size >= 1e21) {
		return stored
	}
	return strconv.FormatFloat(n, 'f', -1, 64)
}

func (s numberStyle) showTime(days float64, is1904 bool) string {
	const day = 24 * 60 * 60
	seconds := int64(math.Round(days * day))
	if s.elapsed || !s.date && seconds < day {
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	switch {
	case is1904:
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	case days < 60: // before the 29 February 1900 that spreadsheets count
		epoch = epoch.AddDate(0, 0, 1)
	}
	moment := time.Unix(epoch.Unix()+seconds, 0).UTC()
	if !s.clock && seconds%day == 0 {
		return moment.Format(time.DateOnly)
	}
	return moment.Format("2006-01-02T15:04:05")
}
