package store

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/nearword/nearword/server/internal/jsonline"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/task"
)

// A task is a line of JSON and then its body. That is the data of a message on
// task.inline or, if it is too large, the object that the subject names.
const inline = "inline"

// appendTimeout outlasts an election, and is well within the two minutes for which
// JetStream knows a message that is sent again.
const appendTimeout = 15 * time.Second

// ErrGone is the error for a task that is not in the stream.
var ErrGone = errors.New("the task is not in the stream")

var errCutOff = problem.Unavailable("cluster_unavailable", "This node is cut off from NATS, so it takes no writes. Nothing was saved.")

// Append returns once JetStream has acknowledged a task.
func (s *Store) Append(ctx context.Context, t task.Task) (task.Entry, error) {
	entry, id := task.Entry{EnqueuedAt: time.Now().UTC(), Task: t}, rand.Text()
	if !s.Connected() {
		return entry, errCutOff
	}
	message, err := s.pack(ctx, entry)
	if err != nil {
		return entry, problem.Unavailable("cluster_unavailable", "JetStream did not take the body: %v. Nothing was saved.", err)
	}
	ctx, cancel := context.WithTimeout(ctx, appendTimeout)
	defer cancel()
	err = persist(ctx, attemptTimeout, func(ctx context.Context) error {
		ack, err := s.js.PublishMsg(ctx, message, jetstream.WithMsgID(id))
		if err == nil {
			entry.UID = ack.Sequence
		}
		return err
	})
	if err != nil {
		return entry, problem.Unavailable("cluster_unavailable", "JetStream did not acknowledge the write, which may or may not take effect: %v.", err)
	}
	_ = s.conn.Publish(s.Subject("appended"), strconv.AppendUint(nil, entry.UID, 10)) // nodes also ask
	return entry, nil
}

func (s *Store) pack(ctx context.Context, entry task.Entry) (*nats.Msg, error) {
	line, err := jsonline.Append(nil, entry)
	if err != nil {
		return nil, err
	}
	if len(line)+len(entry.Body) <= s.room() {
		return &nats.Msg{Subject: s.Subject("task." + inline), Data: append(line, entry.Body...)}, nil
	}
	message, deadline := &nats.Msg{}, time.Now().Add(appendTimeout)
	err = persist(ctx, transferTimeout, func(ctx context.Context) error {
		name := rand.Text() // a new one, since an attempt that was given up may yet arrive
		message.Subject = s.Subject("task." + name)
		err := s.bodies.upload(ctx, name, io.MultiReader(bytes.NewReader(line), bytes.NewReader(entry.Body)), s.room())
		if err != nil && time.Now().After(deadline) {
			return final{err}
		}
		return err
	})
	return message, err
}

// OnAppend calls notice with the uid of most tasks, soon after they are appended.
func (s *Store) OnAppend(notice func(uid uint64)) error {
	_, err := s.conn.Subscribe(s.Subject("appended"), func(m *nats.Msg) {
		if uid, err := strconv.ParseUint(string(m.Data), 10, 64); err == nil {
			notice(uid)
		}
	})
	return err
}

// A Span is the uids that the stream has. If it has none, First is Last+1.
type Span struct{ First, Last uint64 }

// Span asks the stream's leader.
func (s *Store) Span(ctx context.Context) (Span, error) {
	info, err := s.info(ctx)
	if err != nil {
		return Span{}, err
	}
	return Span{max(info.State.FirstSeq, 1), info.State.LastSeq}, nil
}

func (s *Store) info(ctx context.Context, options ...jetstream.StreamInfoOpt) (*jetstream.StreamInfo, error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	info, err := s.tasks.Info(ctx, options...)
	switch {
	case err != nil:
		return nil, err
	case info.Config.Metadata[idKey] != s.ID:
		return nil, errReplaced
	case info.Cluster != nil && info.Cluster.Leader == "":
		return nil, errors.New("the stream of tasks has no leader")
	}
	return info, nil
}

var errReplaced = errors.New("the stream of tasks is now that of another cluster")

// A Message is a task that has not been unpacked, and is thus of a bounded size.
type Message struct {
	store  *Store
	uid    uint64
	object string
	data   []byte
}

// Message returns the message with a uid, or ErrGone.
func (s *Store) Message(ctx context.Context, uid uint64) (Message, error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	raw, err := s.tasks.GetMsg(ctx, uid)
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		err = ErrGone
	}
	if err != nil {
		return Message{}, fmt.Errorf("task %d: %w", uid, err)
	}
	object, ours := strings.CutPrefix(raw.Subject, s.Subject("task."))
	if !ours {
		return Message{}, errReplaced
	}
	return Message{s, uid, object, raw.Data}, nil
}

// Heading returns the task with a uid, without its body, or ErrGone. It waits out
// an election for as long as ctx allows.
func (s *Store) Heading(ctx context.Context, uid uint64) (entry task.Entry, err error) {
	err = persist(ctx, appendTimeout, func(ctx context.Context) error {
		m, err := s.Message(ctx, uid)
		if err == nil {
			entry, err = m.unpack(ctx, false)
		}
		if err != nil && (errors.Is(err, ErrGone) || errors.Is(err, errReplaced) || !s.Connected()) {
			return final{err}
		}
		return err
	})
	return entry, err
}

// Entry returns the whole task.
func (m Message) Entry(ctx context.Context) (task.Entry, error) { return m.unpack(ctx, true) }

func (m Message) unpack(ctx context.Context, withBody bool) (entry task.Entry, err error) {
	read := func(src io.Reader, size int) error {
		content := bufio.NewReader(src)
		line, err := content.ReadBytes('\n')
		if err == nil {
			err = json.Unmarshal(line, &entry)
		}
		if err != nil || !withBody {
			return err
		}
		body := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		_, err = body.ReadFrom(content) // to the end, where an object's digest is checked
		entry.Body = body.Bytes()
		return err
	}
	if m.object == inline {
		err = read(bytes.NewReader(m.data), len(m.data))
	} else {
		err = m.store.bodies.download(ctx, m.object, read)
	}
	if entry.UID = m.uid; err != nil {
		return entry, fmt.Errorf("task %d: %w", m.uid, err)
	}
	return entry, nil
}
