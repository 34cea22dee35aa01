package cluster

import (
	"context"
	"fmt"
	"iter"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/state"
	"github.com/nearword/nearword/server/internal/view"
)

// A commit is the view.Commit of all shards. Each replica answers from the commit that
// it had at the first request, for as long as its session lasts.
type commit struct {
	replicas []replica
	sizes    []int // the documents of each

	renewEvery time.Duration
	renewed    time.Time
}

func (r reader) Read(ctx context.Context, use func(view.Commit) error) error {
	return r.withReplicas(ctx, 0, r.node.store.Shards, func(replicas []replica) error {
		c := &commit{replicas: replicas, sizes: make([]int, len(replicas)), renewEvery: r.node.options.Server.Timeout / 4}
		if err := c.renew(ctx); err != nil {
			return err
		}
		return use(c)
	})
}

// renew asks every replica for its size, unless that was just done. This keeps the
// sessions with the other shards from expiring while one shard is read.
func (c *commit) renew(ctx context.Context) error {
	if time.Since(c.renewed) < c.renewEvery {
		return nil
	}
	c.renewed = time.Now()
	for i := range c.replicas {
		found, err := c.replicas[i].read(ctx, opList, "", 0, 0)
		if err != nil {
			return err
		}
		c.sizes[i] = found.Total
	}
	return nil
}

func (c *commit) Len() (total int) {
	for _, size := range c.sizes {
		total += size
	}
	return total
}

func (c *commit) Get(ctx context.Context, id string) (nearword.Document, error) {
	if err := c.renew(ctx); err != nil {
		return nearword.Document{}, err
	}
	return c.replicas[state.ShardOf(id, len(c.replicas))].get(ctx, id)
}

// Scan takes the shards one after another, each a page at a time.
func (c *commit) Scan(ctx context.Context, offset, limit int) iter.Seq2[nearword.Document, error] {
	return func(yield func(nearword.Document, error) bool) {
		offset, limit := offset, limit
		for shard, size := range c.sizes {
			for offset < size && limit > 0 {
				page, err := c.page(ctx, shard, offset, limit)
				if err != nil {
					yield(nearword.Document{}, err)
					return
				}
				for _, doc := range page {
					if !yield(doc, nil) {
						return
					}
				}
				offset, limit = offset+len(page), limit-len(page)
			}
			offset -= size
		}
	}
}

// page returns the next documents of a shard that has some left.
func (c *commit) page(ctx context.Context, shard, offset, limit int) ([]nearword.Document, error) {
	if err := c.renew(ctx); err != nil {
		return nil, err
	}
	chosen := &c.replicas[shard]
	found, err := chosen.read(ctx, opList, "", offset, limit)
	if err == nil && len(found.Documents) == 0 {
		err = &replicaError{chosen.address, fmt.Errorf("shard %d has fewer documents than it said", shard)}
	}
	return found.Documents, err
}
