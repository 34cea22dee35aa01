package input

import (
	"bytes"
	"strings"
)

// Columns appends the words of line, parted by spaces and tabs, to dst.
func Columns(dst [][]byte, line []byte) [][]byte {
	start := 0
	for i, b := range line {
		if b == ' ' || b == '\t' {
			if i > start {
				dst = append(dst, line[start:i])
			}
			start = i + 1
		}
	}
	if start < len(line) {
		dst = append(dst, line[start:])
	}
	return dst
}

// Cells splits a line of a table at sep. It undoes what a spreadsheet adds:
// padding, quotes around a cell, and empty cells at the end.
func Cells(line []byte, sep string) []string {
	var cells []string
	for cell := range bytes.SplitSeq(line, []byte(sep)) {
		cells = append(cells, unquote(strings.TrimSpace(string(cell))))
	}
	return Trim(cells)
}

// Trim drops the padding of cells, and the empty ones at the end.
func Trim(cells []string) []string {
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func unquote(cell string) string {
	if len(cell) < 2 || cell[0] != '"' || cell[len(cell)-1] != '"' {
		return cell
	}
	inner := cell[1 : len(cell)-1]
	if strings.Contains(strings.ReplaceAll(inner, `""`, ""), `"`) {
		return cell // such as "one phrase" and "another"
	}
	return strings.ReplaceAll(inner, `""`, `"`)
}

// Unpad drops the leading zeros of an id that is a number.
func Unpad(id string) string {
	if strings.Trim(id, "0123456789") != "" {
		return id
	}
	for len(id) > 1 && id[0] == '0' {
		id = id[1:]
	}
	return id
}
