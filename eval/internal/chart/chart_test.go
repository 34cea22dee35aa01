package chart

import (
	"encoding/xml"
	"strings"
	"testing"
)

func TestScalesAreRound(t *testing.T) {
	for want, values := range map[string][]float64{
		"0.0 0.1 0.2 0.3 0.4 0.5 0.6": {0.6},
		"0 20 40 60 80 100":           {10, 100},
		"−0.02 −0.01 0.00 0.01 0.02":  {-0.017, 0.016},
		"0.0 0.2 0.4 0.6 0.8 1.0":     {0, 0},
	} {
		s := newScale(values...)
		var labels []string
		for _, tick := range s.ticks() {
			labels = append(labels, s.label(tick))
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v: got %s, want %s", values, got, want)
		}
	}
}

func TestChartsAreWellFormed(t *testing.T) {
	const name = "<script>&\x00\""
	for want, svg := range map[string]string{
		`d="M64.0 14.0L540.0 310.0"`:          Lines{Title: name, X: []float64{0, 1}, Series: []Series{{name, []float64{1, 0}, []float64{0, 0.1}}}}.SVG(),
		`d="M87.80 122.0V14.0H278.20V122.0z"`: Bars{XLabel: name, Bars: []Bar{{name, -0.5}, {name, 1}}, Reach: 1}.SVG(),
	} {
		if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil {
			t.Errorf("%v in\n%s", err, svg)
		}
		if !strings.Contains(svg, want) || strings.Contains(svg, "<script") || strings.Contains(svg, "%!") {
			t.Errorf("want %s and no markup from names in\n%s", want, svg)
		}
	}
}
