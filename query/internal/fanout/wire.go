package fanout

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/query/internal/plan"
)

// Version changes whenever the messages, or what they mean, do.
const Version = 1

// A Step is a method of plan.Shard.
type Step uint8

const (
	overview Step = iota
	gather
	cover
	score
	fetch
)

// A Request is a call of a plan.Shard's method.
type Request struct {
	Version int
	Step    Step
	Layout  *plan.Layout
	Lookups []plan.Lookup
	Plan    *plan.Plan
	Wants   []plan.Want
}

// A Response is what the method returned.
type Response struct {
	Overview plan.Overview
	Terms    [][]plan.Term
	Coverage plan.Coverage
	Ranking  plan.Ranking
	Fetched  []plan.Fetched
	Fault    *fault.Error // if the query itself was refused
}

// Serve calls the method that a request names.
func Serve(ctx context.Context, shard plan.Shard, request *Request) (r Response, err error) {
	if request.Version != Version {
		return r, fmt.Errorf("the search speaks version %d of the shards' protocol, and this shard version %d", request.Version, Version)
	}
	switch request.Step {
	case overview:
		r.Overview, err = deref(shard.Overview(ctx))
	case gather:
		r.Terms, err = shard.Gather(ctx, request.Layout, request.Lookups)
	case cover:
		r.Coverage, err = shard.Cover(ctx, request.Plan)
	case score:
		r.Ranking, err = deref(shard.Score(ctx, request.Plan))
	case fetch:
		r.Fetched, err = shard.Fetch(ctx, request.Wants)
	}
	if refusal, ok := errors.AsType[*fault.Error](err); ok {
		return Response{Fault: refusal}, nil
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

// Overview implements plan.Shard.
func (call Caller) Overview(ctx context.Context) (*plan.Overview, error) {
	r, err := call(ctx, &Request{Version: Version, Step: overview})
	return &r.Overview, err
}

// Gather implements plan.Shard.
func (call Caller) Gather(ctx context.Context, layout *plan.Layout, lookups []plan.Lookup) ([][]plan.Term, error) {
	r, err := call(ctx, &Request{Version: Version, Step: gather, Layout: layout, Lookups: lookups})
	if r.Fault != nil {
		return nil, r.Fault
	}
	return r.Terms, err
}

// Cover implements plan.Shard.
func (call Caller) Cover(ctx context.Context, p *plan.Plan) (plan.Coverage, error) {
	r, err := call(ctx, &Request{Version: Version, Step: cover, Plan: p})
	return r.Coverage, err
}

// Score implements plan.Shard.
func (call Caller) Score(ctx context.Context, p *plan.Plan) (*plan.Ranking, error) {
	r, err := call(ctx, &Request{Version: Version, Step: score, Plan: p})
	return &r.Ranking, err
}

// Fetch implements plan.Shard.
func (call Caller) Fetch(ctx context.Context, wants []plan.Want) ([]plan.Fetched, error) {
	r, err := call(ctx, &Request{Version: Version, Step: fetch, Wants: wants})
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
