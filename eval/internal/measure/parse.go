package measure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Parse returns the measures that specs ask for, each once, in trec_eval's
// order. A spec is the name of a set or of a family, the latter perhaps with
// parameters: "P.5,10", as trec_eval takes them, "P_5", as it prints them, or
// "P@5". Parameters replace the family's defaults.
func Parse(specs ...string) ([]Measure, error) {
	families := catalogue()
	asked := map[string][]string{} // the parameters given for each family
	var sets set
	for _, spec := range specs {
		if s := setNamed(spec); s != 0 {
			sets |= s
			continue
		}
		if isList(families, spec) {
			return nil, fmt.Errorf("%q names several measures; give each on its own, as in -m map -m P.5,10", spec)
		}
		name, params, err := resolve(families, spec)
		if err != nil {
			return nil, err
		}
		asked[name] = append(asked[name], params)
	}
	var all []Measure
	for _, f := range families {
		given := asked[f.name]
		if given == nil && f.sets&sets != 0 {
			given = []string{""}
		}
		measures, err := f.measures(given)
		if err != nil {
			return nil, err
		}
		all = append(all, measures...)
	}
	return all, nil
}

func (f family) measures(given []string) ([]Measure, error) {
	var all []Measure
	seen := map[string]bool{}
	for _, params := range given {
		measures, err := f.build(f.name, params)
		if err != nil {
			return nil, fmt.Errorf("measure %s: %w", f.name, err)
		}
		for _, m := range measures {
			if !seen[m.Name] {
				seen[m.Name], m.Groups = true, f.sets&grouped != 0
				all = append(all, m)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Measure) int { return cmp.Compare(a.order, b.order) })
	return all, nil
}

// isList reports whether a measure follows a comma or a space, where only a
// parameter can.
func isList(families []family, spec string) bool {
	parts := strings.FieldsFunc(spec, func(r rune) bool { return r == ',' || r == ' ' })
	return len(parts) > 1 && slices.ContainsFunc(parts[1:], func(part string) bool {
		_, _, err := resolve(families, part)
		return err == nil
	})
}

// resolve splits a spec into the name of a family and its parameters.
func resolve(families []family, spec string) (name, params string, err error) {
	if strings.HasPrefix(spec, "prefs") || spec == "all_prefs" {
		return "", "", fmt.Errorf("measure %s: preference measures are not supported", spec)
	}
	name, params = splitSpec(spec)
	name = cmp.Or(alias(name, params), name)
	var names []string
	for _, f := range families {
		if strings.EqualFold(f.name, name) {
			return f.name, params, nil
		}
		names = append(names, f.name)
	}
	return "", "", fmt.Errorf("unknown measure %q; the sets are official, all_trec and set, and the measures are %s",
		spec, strings.Join(names, ", "))
}

func splitSpec(spec string) (name, params string) {
	for i := range len(spec) - 1 {
		rest := spec[i+1:]
		printed := spec[i] == '_' && (strings.Contains("0123456789.-", rest[:1]) || strings.HasPrefix(rest, "p="))
		if printed || spec[i] == '.' || spec[i] == '@' {
			return spec[:i], rest
		}
	}
	return spec, ""
}

// alias maps the names that papers use, such as nDCG@10 and MRR, to families.
func alias(name, params string) string {
	name = strings.ToLower(name)
	name = cmp.Or(map[string]string{"ap": "map", "rr": "recip_rank", "mrr": "recip_rank", "r": "recall"}[name], name)
	cut := params != "" && !strings.Contains(params, "=")
	if cut && (name == "map" || name == "ndcg" || name == "recip_rank") {
		return name + "_cut"
	}
	return name
}

// Title returns the name that papers use for the measure printed as name.
func Title(name string) string {
	family, params := splitSpec(name)
	title := map[string]string{
		"map": "MAP", "map_cut": "MAP", "ndcg": "nDCG", "ndcg_cut": "nDCG", "P": "P", "recall": "Recall",
		"recip_rank": "MRR", "recip_rank_cut": "MRR", "success": "Success", "judged": "Judged", "Rprec": "R-prec",
	}[family]
	switch {
	case title == "" || strings.Contains(params, "="):
		return name
	case params == "":
		return title
	}
	return title + "@" + params
}
