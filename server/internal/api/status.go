package api

import (
	_ "embed"
	"time"

	"github.com/nearword/nearword/internal/version"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
)

//go:embed openapi.yaml
var openAPIFile string

func (a *API) openAPI(*call) (any, error) {
	return encoded{"application/yaml", []byte(openAPIFile)}, nil
}

// health needs no key, so of a fault it says no more than whether storage is full.
func (a *API) health(*call) (any, error) {
	if fault := a.backend.Status().Fault; isFull(fault) {
		return nil, problem.Unavailable("unhealthy", "Writes are refused, because storage is full; the server's log says which limit was reached.")
	} else if fault != nil {
		return nil, problem.Unavailable("unhealthy", "The indexes cannot be kept current; the server's log says why.")
	}
	return map[string]string{"status": "available"}, nil
}

func isFull(fault error) bool {
	cause := problem.As(fault)
	return cause != nil && cause.Code == "no_space_left_on_device"
}

// ready says whether a load balancer should send requests here.
func (a *API) ready(c *call) (any, error) {
	maxWaiting := 1000
	if err := c.query(params.Set{"maxWaiting": &maxWaiting}, "invalid_ready_"); err != nil {
		return nil, err
	}
	status, why := a.backend.Status(), ""
	switch {
	case status.CutOff:
		why = "is cut off from the cluster"
	case isFull(status.Fault):
		why = "refuses writes, because storage is full"
	case status.Fault != nil:
		why = "cannot keep its indexes current"
	case status.Joining || status.Waiting > maxWaiting:
		why = "is catching up"
	default:
		return map[string]any{"status": "ready", "applied": status.Applied, "waiting": status.Waiting}, nil
	}
	return nil, problem.Unavailable("not_ready", "The server %s: it has applied task %d, and knows of %d more.", why, status.Applied, status.Waiting)
}

func (a *API) version(*call) (any, error) {
	build := version.Current()
	answer := map[string]string{"pkgVersion": build.Number, "commitSha": "unknown", "commitDate": "unknown"}
	if build.Commit != "" {
		answer["commitSha"], answer["commitDate"] = build.Commit, build.Time.Format(time.RFC3339)
	}
	return answer, nil
}
