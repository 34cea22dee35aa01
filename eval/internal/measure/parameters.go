package measure

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A builder makes the measures of a family from its parameters.
type builder func(name, params string) ([]Measure, error)

func plain(kind Kind, score func(*Ranking) float64) builder {
	return func(name, params string) ([]Measure, error) {
		if params != "" {
			return nil, errors.New("it takes no parameters")
		}
		return []Measure{{Name: name, Kind: kind, Score: score}}, nil
	}
}

func count(kind Kind, count func(*Ranking) int) builder {
	return plain(kind, func(r *Ranking) float64 { return float64(count(r)) })
}

// atRanks gives a measure for each cut-off. Like trec_eval, it drops a fraction.
func atRanks(defaults string, score func(*Ranking, int) float64) builder {
	return func(name, params string) ([]Measure, error) {
		ranks, err := numbers(cmp.Or(params, defaults), 1, math.MaxInt32)
		var measures []Measure
		for _, rank := range ranks {
			k := int(rank)
			measures = append(measures, Measure{
				Name: fmt.Sprintf("%s_%d", name, k), Cutoff: k, order: rank,
				Score: func(r *Ranking) float64 { return score(r, k) },
			})
		}
		return measures, err
	}
}

// atFractions gives a measure for each share or multiple of the relevant documents.
func atFractions(defaults string, most float64, score func(*Ranking, float64) float64) builder {
	return func(name, params string) ([]Measure, error) {
		fractions, err := numbers(cmp.Or(params, defaults), 0, most)
		var measures []Measure
		for _, f := range fractions {
			measures = append(measures, Measure{
				Name: fmt.Sprintf("%s_%.2f", name, f), order: f,
				Score: func(r *Ranking) float64 { return score(r, f) },
			})
		}
		return measures, err
	}
}

const anyCount = 0

// withNumbers gives one measure that takes all the parameters.
func withNumbers(defaults string, count int, least, most float64, score func(*Ranking, []float64) float64) builder {
	return func(name, params string) ([]Measure, error) {
		values, err := numbers(cmp.Or(params, defaults), least, most)
		if err == nil && count != anyCount && len(values) != count {
			err = fmt.Errorf("it takes parameters as in %s.%s", name, defaults)
		}
		return []Measure{{Name: label(name, params), Score: func(r *Ranking) float64 { return score(r, values) }}}, err
	}
}

func withGains(score func(*Ranking, gains) float64) builder {
	return graded(func(name, params string) ([]Measure, error) {
		g, err := parseGains(params, strings.HasPrefix(name, "rbp"))
		return []Measure{{Name: label(name, params), Score: func(r *Ranking) float64 { return score(r, g) }}}, err
	})
}

func graded(build builder) builder {
	return func(name, params string) ([]Measure, error) {
		measures, err := build(name, params)
		for i := range measures {
			measures[i].Graded = true
		}
		return measures, err
	}
}

func gradeString(name, params string) ([]Measure, error) {
	length, err := number(cmp.Or(params, "10"), 0, math.MaxInt32)
	none := func(*Ranking) float64 { return 0 }
	return []Measure{{Name: label(name, params), Kind: GradeString, Cutoff: int(length), Score: none}}, err
}

func label(name, params string) string {
	if params == "" {
		return name
	}
	return name + "_" + params
}

// parseGains reads a list such as "1=3,2=9", which may also hold "p=0.8".
func parseGains(params string, hasPersistence bool) (g gains, err error) {
	g = gains{byGrade: map[int]float64{}, persistence: 0.9}
	if params == "" {
		return g, nil
	}
	for pair := range strings.SplitSeq(params, ",") {
		key, value, paired := strings.Cut(pair, "=")
		grade, notGrade := strconv.Atoi(key)
		switch {
		case paired && key == "p" && hasPersistence:
			g.persistence, err = number(value, 0, 1)
		case paired && notGrade == nil && grade >= 0:
			g.byGrade[grade], err = number(value, -math.MaxInt32, math.MaxInt32)
		case hasPersistence:
			err = fmt.Errorf("%q is neither p=PERSISTENCE nor GRADE=GAIN", pair)
		default:
			err = fmt.Errorf("%q is not GRADE=GAIN", pair)
		}
		if err != nil {
			break
		}
	}
	return g, err
}

func numbers(list string, least, most float64) ([]float64, error) {
	var values []float64
	for text := range strings.SplitSeq(list, ",") {
		value, err := number(text, least, most)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

func number(text string, least, most float64) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value >= least && value <= most) {
		return 0, fmt.Errorf("%q is not a number from %.0f to %.0f", text, least, most)
	}
	return value, nil
}
