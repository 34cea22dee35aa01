package fanout

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/plan"
)

// Version changes whenever the messages, or what they mean, do.
const Version = 2

// A Step is a method of plan.Shard.
type Step uint8

const (
	stepStatistics Step = iota
	stepLookUp
	stepCover
	stepRank
	stepFetch
	stepHistograms
)

// A Request is a call of a plan.Shard's method.
type Request struct {
	Version int
	Step    Step

	Fields    []string
	Layout    *plan.Layout
	Lookups   []plan.Lookup
	Plan      *plan.Plan
	Selection plan.Selection
	PlanID    int
	Fetch     plan.FetchRequest
}

// A Response is what the method returned.
type Response struct {
	Statistics plan.Statistics
	Histograms []column.Histogram
	Terms      [][]plan.Term
	Coverage   plan.Coverage
	Ranking    plan.Ranking
	Fetched    []plan.Fetched
	Refusal    *fault.Error // if the query itself was refused
}

// Serve calls the method that a request names.
func Serve(ctx context.Context, shard plan.Shard, request *Request) (r Response, err error) {
	if request.Version != Version {
		return r, fmt.Errorf("the search speaks version %d of the shards' protocol, and this shard version %d", request.Version, Version)
	}
	switch request.Step {
	case stepStatistics:
		r.Statistics, err = deref(shard.Statistics(ctx))
	case stepHistograms:
		r.Histograms, err = shard.Histograms(ctx, request.Fields)
	case stepLookUp:
		r.Terms, err = shard.LookUp(ctx, request.Layout, request.Lookups)
	case stepCover:
		r.Coverage, err = shard.Cover(ctx, request.Plan)
	case stepRank:
		r.Ranking, err = deref(shard.Rank(ctx, request.Plan, &request.Selection))
	case stepFetch:
		r.Fetched, err = shard.Fetch(ctx, request.PlanID, &request.Fetch)
	}
	if refusal, ok := errors.AsType[*fault.Error](err); ok {
		return Response{Refusal: refusal}, nil
	}
	return r, err
}

func deref[T any](pointer *T, err error) (value T, _ error) {
	if err != nil {
		return value, err
	}
	return *pointer, nil
}

// A Caller is a plan.Shard that passes its calls on as requests.
type Caller func(context.Context, *Request) (Response, error)

func (c Caller) call(ctx context.Context, request Request) (Response, error) {
	request.Version = Version
	r, err := c(ctx, &request)
	if r.Refusal != nil {
		return r, r.Refusal
	}
	return r, err
}

// Statistics implements plan.Shard.
func (c Caller) Statistics(ctx context.Context) (*plan.Statistics, error) {
	r, err := c.call(ctx, Request{Step: stepStatistics})
	return &r.Statistics, err
}

// Histograms implements plan.Shard.
func (c Caller) Histograms(ctx context.Context, fields []string) ([]column.Histogram, error) {
	r, err := c.call(ctx, Request{Step: stepHistograms, Fields: fields})
	return r.Histograms, err
}

// LookUp implements plan.Shard.
func (c Caller) LookUp(ctx context.Context, layout *plan.Layout, lookups []plan.Lookup) ([][]plan.Term, error) {
	r, err := c.call(ctx, Request{Step: stepLookUp, Layout: layout, Lookups: lookups})
	return r.Terms, err
}

// Cover implements plan.Shard.
func (c Caller) Cover(ctx context.Context, p *plan.Plan) (plan.Coverage, error) {
	r, err := c.call(ctx, Request{Step: stepCover, Plan: p})
	return r.Coverage, err
}

// Rank implements plan.Shard.
func (c Caller) Rank(ctx context.Context, p *plan.Plan, selection *plan.Selection) (*plan.Ranking, error) {
	r, err := c.call(ctx, Request{Step: stepRank, Plan: p, Selection: *selection})
	return &r.Ranking, err
}

// Fetch implements plan.Shard.
func (c Caller) Fetch(ctx context.Context, planID int, request *plan.FetchRequest) ([]plan.Fetched, error) {
	r, err := c.call(ctx, Request{Step: stepFetch, PlanID: planID, Fetch: *request})
	return r.Fetched, err
}

// A Codec is one end of a search's conversation with a shard, which sends Out
// and receives In. Each direction is one gob stream, so types are described once.
type Codec[Out, In any] struct {
	out, in bytes.Buffer
	encoder *gob.Encoder
	decoder *gob.Decoder
}

// Encode returns the bytes of the next message to send.
func (c *Codec[Out, In]) Encode(message *Out) ([]byte, error) {
	if c.encoder == nil {
		c.encoder = gob.NewEncoder(&c.out)
	}
	c.out.Reset()
	err := c.encoder.Encode(message)
	return bytes.Clone(c.out.Bytes()), err
}

// Decode reads the next message that was received.
func (c *Codec[Out, In]) Decode(data []byte) (message In, err error) {
	if c.decoder == nil {
		c.decoder = gob.NewDecoder(&c.in)
	}
	c.in.Write(data)
	if err := c.decoder.Decode(&message); err != nil {
		return message, fmt.Errorf("a message between shards cannot be read: %w", err)
	}
	return message, nil
}
