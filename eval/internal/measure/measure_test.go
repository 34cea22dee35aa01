package measure

import (
	"math"
	"strings"
	"testing"
)

func only(t *testing.T, spec string) Measure {
	t.Helper()
	measures, err := Parse(spec)
	if err != nil || len(measures) != 1 {
		t.Fatalf("%s: %d measures, %v", spec, len(measures), err)
	}
	return measures[0]
}

func TestValuesWorkedFromTheDefinitions(t *testing.T) {
	// Four documents are relevant, and those at ranks 2, 4 and 7 are found.
	r := &Ranking{Grades: []int{0, 2, Unpooled, 1, Unjudged, 0, 1}, Judged: []int{0, 0, 0, 1, 1, 1, 2}, Level: 1, CollectionSize: 20}
	log, pow := math.Log2, math.Pow
	precisions := 1./2 + 2./4 + 3./7
	dcg2, dcg4 := 2/log(3), 2/log(3)+1/log(5)
	dcg7, ideal2, ideal := dcg4+1/log(8), 2+1/log(3), 2+1/log(3)+1/log(4)+1/log(5)
	for spec, want := range map[string]float64{
		"num_ret": 7, "num_rel": 4, "num_rel_ret": 3, "num_nonrel_judged_ret": 2,
		"map": precisions / 4, "map_cut.4": 1. / 4, "yaap": math.Log((1 + precisions) / (5 - precisions)),
		"P.2": 1. / 2, "P.10": 3. / 10, "recall.4": 2. / 4, "relative_P.10": 3. / 4,
		"Rprec": 2. / 4, "Rprec_mult.1.1": 2. / 5, "success.1": 0, "success.2": 1,
		"recip_rank": 1. / 2, "recip_rank_cut.1": 0, "recip_rank_cut.2": 1. / 2,
		"iprec_at_recall.0.6": 1. / 2, "iprec_at_recall.0.7": 3. / 7, "iprec_at_recall.1": 0, "11pt_avg.0,1": 1. / 4,
		"bpref": (2./3 + 2./3 + 1./3) / 4,
		"infAP": (1./2 + (1+2*1./2)/4 + (1+5*2./4)/7) / 4,
		"unj.4": 1. / 4, "unj.10": 2. / 10, "judged.4": 3. / 4, "judged.10": 5. / 7,
		"set_P": 3. / 7, "set_recall": 3. / 4, "set_relative_P": 3. / 4, "set_map": 9. / 28, "set_F": 6. / 11,
		"utility": 3 - 4, "utility.2,-1,-3,0.5": 6 - 4 - 3 + 6,
		"dcg": dcg7, "ideal_dcg": ideal, "ndcg": dcg7 / ideal, "ndcg_cut.2": dcg2 / ideal2, "ndcg.1=0,2=5": 1 / log(3),
		"ndcg_rel":  (dcg2/ideal2 + dcg4/ideal + 2*dcg7/ideal) / 4,
		"Rndcg":     (0 + dcg4/ideal + dcg7/ideal) / 3,
		"binG":      (1/log(3) + 1/log(4) + 1/log(6)) / 4,
		"G":         (2/log(3) + 1/log(4) + 1/log(6)) / 5,
		"rbp.p=0.5": 0.5 * (0.5 + pow(0.5, 3)/2 + pow(0.5, 6)/2),
		"rbp_resid": 0.1*(pow(0.9, 2)+pow(0.9, 4)) + pow(0.9, 7),
	} {
		if got := only(t, spec).Score(r); math.Abs(got-want) > 1e-5 {
			t.Errorf("%s = %v, want %v", spec, got, want)
		}
	}
	if got := r.GradeString(6); got != "02-1.0" {
		t.Errorf("grades spelt %q", got)
	}
}

func TestNothingToDivideByScoresZero(t *testing.T) {
	measures, err := Parse("all_trec", "judged", "recip_rank_cut")
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range []*Ranking{{Judged: []int{1}, Level: 1}, {Grades: []int{0}, Judged: []int{0}, Level: 1}, {Level: 1}} {
		for _, m := range measures {
			counts := m.Kind != Mean || m.Name == "utility" || m.Name == "judged_10"
			if got := m.Score(r); math.IsNaN(got) || !counts && got != 0 {
				t.Errorf("%s of %+v = %v", m.Name, r, got)
			}
		}
	}
}

func TestSummaries(t *testing.T) {
	for spec, want := range map[string]float64{"map": 0.05, "gm_map": 0.001, "num_ret": 0.1} {
		if got := only(t, spec).Summarise([]float64{0, 0.1}); math.Abs(got-want) > 1e-12 {
			t.Errorf("%s = %v, want %v", spec, got, want)
		}
	}
}

func TestSpecs(t *testing.T) {
	for specs, want := range map[string]string{
		"P.10,5 map P.7 P_5":                    "map P_5 P_7 P_10",
		"nDCG@10 MRR@10 R@100 AP rr":            "map recip_rank recall_100 ndcg_cut_10 recip_rank_cut_10",
		"ndcg_1=3 iprec_at_recall_0.10":         "iprec_at_recall_0.10 ndcg_1=3",
		"11pt_avg rbp_p=0.8 judged":             "11pt_avg rbp_p=0.8 judged_10",
		"qrels_jg P_avgjg.5 Rprec_mult_avgjg.1": "runid num_q map_avgjg P_avgjg_5 Rprec_mult_avgjg_1.00",
	} {
		measures, err := Parse(strings.Fields(specs)...)
		var names []string
		for _, m := range measures {
			names = append(names, m.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%s: got %q and %v, want %q", specs, got, err, want)
		}
	}
	for spec, want := range map[string]string{
		"": "unknown measure", "P.": "unknown measure", "precision": "unknown measure", "prefs_simp": "preference",
		"P.0": "from 1", "P.5,x": `"x" is not`, "P.NaN": "not a number", "bpref.5": "no parameters",
		"utility.1,2": "as in utility.1,-1,0,0", "G.3": "GRADE=GAIN", "rbp.p=2": "from 0 to 1",
		"map,P.10": "several measures", "ndcg@10,map": "several measures", "map mrr": "several measures",
	} {
		if _, err := Parse(spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", spec, err, want)
		}
	}
}
