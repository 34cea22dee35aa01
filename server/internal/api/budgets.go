package api

import (
	"github.com/nearword/nearword/server/internal/budget"
	"github.com/nearword/nearword/server/internal/problem"
)

// budgets bound the memory that clients can make the server hold. They are apart,
// so that one which runs out takes nothing from the others.
type budgets struct {
	searchBodies, writeBodies, answers *budget.Budget

	answerTooLarge error // the refusal of one answer past Options.MaxAnswer
}

func newBudgets(o Options) budgets {
	const full = "The %d MiB for %s are in use. Send the request again later."
	of := func(size int64, code, what string) *budget.Budget {
		return budget.New(size, problem.Unavailable(code, full, size>>20, what))
	}
	return budgets{
		searchBodies: of(16*maxSmallBody, "too_many_search_requests", "the bodies of searches"),
		writeBodies:  of(max(2*o.MaxBody, 256<<20), "too_many_requests", "the bodies of writes"),
		answers:      of(max(o.MaxAnswer+o.MaxAnswer/2, 96<<20), "too_many_requests", "answers"),
		answerTooLarge: problem.Invalid("bad_request",
			"The answer is past the limit of %.5g MiB. Ask for fewer hits, attributes or highlights, or raise the server's --max-answer.", float64(o.MaxAnswer)/(1<<20)),
	}
}

func (b budgets) forBody(r route) *budget.Budget {
	if r.takes&takesWrite != 0 {
		return b.writeBodies
	}
	return b.searchBodies
}
