package version

import (
	"runtime/debug"
	"testing"
)

func TestOf(t *testing.T) {
	git := []debug.BuildSetting{{Key: "vcs.revision", Value: "0123456789abcdef"}, {Key: "vcs.time", Value: "2026-03-04T05:06:07Z"}}
	tagged := debug.Module{Path: module, Version: "v1.2.3"}
	replaced := debug.Module{Path: module, Version: "v1.2.3", Replace: &debug.Module{Path: "../fork"}}
	other := debug.Module{Path: "example.com/app", Version: "v9.0.0"}
	for name, c := range map[string]struct {
		build debug.BuildInfo
		want  string
	}{
		"in a clone":       {debug.BuildInfo{Main: tagged, Settings: git}, "1.2.3 (commit 0123456789ab, 2026-03-04)"},
		"by version":       {debug.BuildInfo{Main: tagged}, "1.2.3"},
		"without git":      {debug.BuildInfo{Main: debug.Module{Path: module, Version: "(devel)"}}, "0.0.0"},
		"as a library":     {debug.BuildInfo{Main: other, Deps: []*debug.Module{&tagged}, Settings: git}, "1.2.3"},
		"replaced library": {debug.BuildInfo{Main: other, Deps: []*debug.Module{&replaced}}, "0.0.0"},
	} {
		if got := Of(&c.build).String(); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
