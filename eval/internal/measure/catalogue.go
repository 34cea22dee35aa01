package measure

import "math"

// A Kind says how the values of a measure are summarised and printed.
type Kind int

const (
	Mean          Kind = iota
	GeometricMean      // printed for the whole run only
	Count              // summed, and printed as a whole number
	TopicCount         // a Count that is printed for the whole run only
	RunName            // no value: the place where the run's name is printed
	GradeString        // no value: Ranking.GradeString at Measure.Cutoff
)

// A Measure gives one value for each topic.
type Measure struct {
	Name   string // as trec_eval prints it, such as "P_10"
	Kind   Kind
	Score  func(*Ranking) float64
	Cutoff int  // the rank at which the measure stops, if it has one
	Graded bool // whether it tells one relevant grade from another
	Groups bool // whether it is defined for several groups of assessors

	order float64 // among the measures of one family
}

// Summarise returns the value of the measure for a whole run.
func (m Measure) Summarise(byTopic []float64) float64 {
	const floor = 0.00001 // so that one failed topic does not zero a geometric mean
	sum := 0.0
	for _, value := range byTopic {
		if m.Kind == GeometricMean {
			value = math.Log(max(value, floor))
		}
		sum += value
	}
	switch m.Kind {
	case Mean:
		return ratio(sum, len(byTopic))
	case GeometricMean:
		return math.Exp(ratio(sum, len(byTopic)))
	}
	return sum
}

// A family is a name that can be asked for. With its parameters, which are
// empty for the defaults, it gives one or more measures.
type family struct {
	name  string
	sets  set
	build builder
}

// A set is a group of families that has a name of its own.
type set uint8

const (
	allTREC set = 1 << iota
	official
	unranked
	grouped
)

func setNamed(name string) set {
	return map[string]set{"all_trec": allTREC, "official": official, "set": unranked, "qrels_jg": grouped}[name]
}

// catalogue lists the families in the order in which trec_eval prints them.
func catalogue() []family {
	const (
		ranks     = "5,10,15,20,30,100,200,500,1000"
		tenths    = "0,.1,.2,.3,.4,.5,.6,.7,.8,.9,1"
		multiples = ".2,.4,.6,.8,1,1.2,1.4,1.6,1.8,2"
		maxFactor = 1e6
		usual     = allTREC | official
	)
	return []family{
		{"runid", usual | unranked | grouped, count(RunName, func(*Ranking) int { return 0 })},
		{"num_q", usual | unranked | grouped, count(TopicCount, func(*Ranking) int { return 1 })},
		{"num_ret", usual | unranked, count(Count, (*Ranking).retrieved)},
		{"num_rel", usual | unranked, count(Count, (*Ranking).relevant)},
		{"num_rel_ret", usual | unranked, count(Count, (*Ranking).found)},
		{"map", usual, plain(Mean, uncut(averagePrecision))},
		{"gm_map", usual, plain(GeometricMean, uncut(averagePrecision))},
		{"Rprec", usual, plain(Mean, rPrecision)},
		{"bpref", usual, plain(Mean, bpref)},
		{"recip_rank", usual, plain(Mean, uncut(reciprocalRank))},
		{"iprec_at_recall", usual, atFractions(tenths, 1, interpolatedPrecision)},
		{"P", usual, atRanks(ranks, precision)},
		{"relstring", allTREC, gradeString},
		{"recall", allTREC, atRanks(ranks, recall)},
		{"infAP", allTREC, plain(Mean, inferredPrecision)},
		{"gm_bpref", allTREC, plain(GeometricMean, bpref)},
		{"Rprec_mult", allTREC, atFractions(multiples, maxFactor, precisionAtMultiple)},
		{"utility", allTREC | unranked, withNumbers("1,-1,0,0", 4, -maxFactor, maxFactor, utility)},
		{"11pt_avg", allTREC, withNumbers(tenths, anyCount, 0, 1, meanInterpolatedPrecision)},
		{"binG", allTREC, plain(Mean, binaryGain)},
		{"G", allTREC, withGains(normalisedGain)},
		{"dcg", 0, withGains(dcg)},
		{"ideal_dcg", 0, withGains(idealDCG)},
		{"ndcg", allTREC, withGains(ndcg)},
		{"ndcg_rel", allTREC, withGains(ndcgAtRelevant)},
		{"Rndcg", allTREC, withGains(ndcgAtSteps)},
		{"ndcg_cut", allTREC, graded(atRanks(ranks, ndcgAt))},
		{"map_cut", allTREC, atRanks(ranks, averagePrecision)},
		{"relative_P", allTREC, atRanks(ranks, relativePrecision)},
		{"success", allTREC, atRanks("1,5,10", success)},
		{"set_P", allTREC | unranked, plain(Mean, setPrecision)},
		{"set_relative_P", allTREC | unranked, plain(Mean, setRelativePrecision)},
		{"set_recall", allTREC | unranked, plain(Mean, setRecall)},
		{"set_map", allTREC | unranked, plain(Mean, setAveragePrecision)},
		{"set_F", allTREC | unranked, withNumbers("1", 1, 0, maxFactor, setF)},
		{"num_nonrel_judged_ret", allTREC, count(Count, judgedIrrelevant)},
		{"map_avgjg", grouped, plain(Mean, uncut(averagePrecision))},
		{"P_avgjg", grouped, atRanks(ranks, precision)},
		{"Rprec_mult_avgjg", grouped, atFractions(multiples, maxFactor, precisionAtMultiple)},
		{"yaap", 0, plain(Mean, logOddsPrecision)},
		{"rbp", allTREC, withGains(rankBiasedPrecision)},
		{"rbp_resid", allTREC, withGains(rankBiasedResidual)},
		{"unj", allTREC, atRanks("5,10,20", unjudgedShare)},
		{"recip_rank_cut", 0, atRanks("10", reciprocalRank)},
		{"judged", 0, atRanks("10", judgedShare)},
	}
}

func uncut(score func(*Ranking, int) float64) func(*Ranking) float64 {
	return func(r *Ranking) float64 { return score(r, r.retrieved()) }
}
