package api

import (
	"encoding/json"
	"fmt"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

func (a *API) getSettings(c *call) (any, error) {
	return useIndex(a, c, c.uid, func(ix *view.Index) (any, error) { return ix.Settings.Report(), nil })
}

func (a *API) changeSettings(c *call) (any, error) { return a.submitSettings(c, c.body) }

func (a *API) resetSettings(c *call) (any, error) {
	all := settings.Default().Report()
	for name := range all {
		all[name] = nil
	}
	patch, err := json.Marshal(all)
	if err != nil {
		return nil, err
	}
	return a.submitSettings(c, patch)
}

func (a *API) submitSettings(c *call, patch []byte) (any, error) {
	patch, err := params.Object(patch)
	if err == nil {
		err = settings.Check(patch)
	}
	if err != nil {
		return nil, err
	}
	return a.submit(c, task.Task{Kind: task.UpdateSettings, Settings: patch})
}

// settingIn returns the name of the setting that the path has in kebab case.
func settingIn(c *call) (string, error) {
	for name := range settings.Default().Report() {
		if params.Separate(name, '-') == c.r.PathValue("setting") {
			return name, nil
		}
	}
	return "", problem.NotFound("not_found", "There is no setting `%.80s`.", c.r.PathValue("setting"))
}

func (a *API) getSetting(c *call) (any, error) {
	name, err := settingIn(c)
	if err != nil {
		return nil, err
	}
	return useIndex(a, c, c.uid, func(ix *view.Index) (any, error) { return ix.Settings.Report()[name], nil })
}

// changeSetting resets the setting if there is no body.
func (a *API) changeSetting(c *call) (any, error) {
	name, err := settingIn(c)
	if err != nil {
		return nil, err
	}
	value := json.RawMessage("null")
	if c.body != nil {
		if err := json.Unmarshal(c.body, &value); err != nil {
			return nil, problem.Invalid("malformed_payload", "The body is not valid JSON: %v.", err)
		}
	}
	return a.submitSettings(c, fmt.Appendf(nil, "{%q:%s}", name, value))
}
