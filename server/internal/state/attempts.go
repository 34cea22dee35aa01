package state

import (
	"context"
	"fmt"
	"os"

	"github.com/nearword/nearword/server/internal/task"
)

// maxDeaths is how often the process may die while it applies one task. A few kills
// in a row by an operator must not cost a write that was acknowledged.
const maxDeaths = 5

const (
	attemptsName   = "server.attempts"
	attemptsFormat = "%20d %20d %20d %20d %20d\n"
)

// attempts finds a task that kills the process, as by using all of its memory.
// Without that, every restart would begin the task again and die again.
//
// A small file says which tasks are being applied, and is cleared when the attempt
// ends in any way, a shutdown included. So if the file names tasks at the start, the
// process died while it applied them. Tasks that shared that attempt are suspects:
// each is now applied alone, and only a death in such an attempt counts against one.
//
// The file is overwritten in place, which works on a full disk. It is never synced,
// since the system keeps it when the process dies, and a power cut is no task's
// fault. If it cannot be written, a death goes uncounted, which harms nothing.
type attempts struct {
	path string
	file *os.File // nil until the first attempt

	first, last uint64 // the tasks being applied; 0 if none are
	suspects    uint64 // the tasks up to this one are applied alone
	culprit     uint64 // the last task that the process died in while it was alone
	deaths      int    // how often
}

// load reads what the last process left, and counts its death.
func (a *attempts) load() {
	data, _ := os.ReadFile(a.path)
	if _, err := fmt.Sscan(string(data), &a.first, &a.last, &a.suspects, &a.culprit, &a.deaths); err != nil {
		*a = attempts{path: a.path}
	}
	if a.first == 0 {
		return
	}
	a.isolate(a.last)
	if a.first == a.last {
		if a.culprit != a.first {
			a.culprit, a.deaths = a.first, 0
		}
		a.deaths++
	}
	a.end()
}

// isolate has the tasks up to last applied one at a time.
func (a *attempts) isolate(last uint64) { a.suspects = max(a.suspects, last) }

func (a *attempts) isSuspect(uid uint64) bool { return uid <= a.suspects }
func (a *attempts) isFatal(uid uint64) bool   { return uid == a.culprit && a.deaths >= maxDeaths }

func (a *attempts) begin(first, last uint64) {
	a.first, a.last = first, last
	if a.file == nil {
		a.file, _ = os.OpenFile(a.path, os.O_WRONLY|os.O_CREATE, 0o666)
	}
	if a.file != nil {
		_, _ = a.file.WriteAt(fmt.Appendf(nil, attemptsFormat, a.first, a.last, a.suspects, a.culprit, a.deaths), 0)
	}
}

func (a *attempts) end() { a.begin(0, 0) }

// pause ends the attempt until resume is called.
func (a *attempts) pause() (resume func()) {
	first, last := a.first, a.last
	a.end()
	return func() { a.begin(first, last) }
}

func (a *attempts) close() {
	if a.file != nil {
		_ = a.file.Close()
	}
}

// blamelessPeers pauses the attempt while a task waits for other machines. A task
// can wait for hours, and is not why the process dies meanwhile.
type blamelessPeers struct {
	Peers
	attempts *attempts
}

func (p blamelessPeers) Agree(ctx context.Context, on task.Entry, own ShardResult, shards []int) ([]ShardResult, error) {
	defer p.attempts.pause()()
	return p.Peers.Agree(ctx, on, own, shards)
}

func (p blamelessPeers) Decide(ctx context.Context, on []task.Entry, proposals []task.Outcome) ([]task.Outcome, error) {
	defer p.attempts.pause()()
	return p.Peers.Decide(ctx, on, proposals)
}
