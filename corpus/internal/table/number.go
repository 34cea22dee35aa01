package table

import (
	"strconv"
	"strings"

	"github.com/nearword/nearword/corpus/internal/format"
)

// IsNumber reports whether a cell is a number with no separators but a point.
func IsNumber(cell string) bool {
	if cell == "" || !format.IsDigit(cell[len(cell)-1]) || strings.Trim(cell, "0123456789+-.eE") != "" {
		return false
	}
	_, err := strconv.ParseFloat(cell, 64)
	return err == nil
}

// isNumeric reports whether a cell is a number under either decimal mark.
func isNumeric(cell string) bool {
	_, comma := plainNumber(cell, ',')
	_, point := plainNumber(cell, '.')
	return comma || point || IsNumber(cell)
}

// plainNumber rewrites a number that has the given decimal mark, and perhaps
// separators between thousands, as JSON would have it.
func plainNumber(cell string, mark byte) (string, bool) {
	const longest = 40
	if cell == "" || len(cell) > longest || !format.IsDigit(cell[len(cell)-1]) {
		return "", false
	}
	sign := ""
	if rest := strings.TrimPrefix(strings.TrimPrefix(cell, "-"), "\u2212"); rest != cell {
		sign, cell = "-", rest
	}
	whole, fraction, marked := strings.Cut(cell, string(mark))
	if marked {
		digits, exponent, scaled := strings.Cut(strings.ToLower(fraction), "e")
		if !allDigits(digits) || scaled && !allDigits(strings.TrimLeft(exponent, "+-")) {
			return "", false
		}
		fraction = "." + fraction
	}
	whole, ok := withoutGroups(whole)
	return sign + whole + fraction, ok && (whole == "0" || whole[0] != '0')
}

// withoutGroups removes the separators between thousands, which must all be the same.
func withoutGroups(whole string) (string, bool) {
	for _, separator := range [...]string{",", ".", " ", "\u00a0", "\u202f", "'", "\u2019"} {
		if !strings.Contains(whole, separator) {
			continue
		}
		groups := strings.Split(whole, separator)
		for i, group := range groups {
			if !allDigits(group) || len(group) > 3 || i > 0 && len(group) < 3 {
				return "", false
			}
		}
		return strings.Join(groups, ""), true
	}
	return whole, allDigits(whole)
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
