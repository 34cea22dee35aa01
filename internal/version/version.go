// Package version says which Nearword a program holds. The go command records
// that in every binary, from the git tag or commit, so no file states it.
package version

import (
	"fmt"
	"runtime/debug"
	"strings"
	"time"
)

const module = "github.com/nearword/nearword"

// Info describes one build of Nearword.
type Info struct {
	Number string    // a semantic version without its "v"; 0.0.0 if the build has none
	Commit string    // empty unless built in a clone
	Time   time.Time // of the commit
}

// Current describes the Nearword in the running program.
func Current() Info {
	build, ok := debug.ReadBuildInfo()
	if !ok {
		build = &debug.BuildInfo{}
	}
	return Of(build)
}

// Of describes the Nearword in a binary, be it the main module or a dependency.
func Of(build *debug.BuildInfo) Info {
	if build.Main.Path != module {
		for _, dep := range build.Deps {
			if dep.Path == module && dep.Replace == nil {
				return Info{Number: number(dep.Version)}
			}
		}
		return Info{Number: number("")}
	}
	info := Info{Number: number(build.Main.Version)}
	for _, setting := range build.Settings {
		switch setting.Key {
		case "vcs.revision":
			info.Commit = setting.Value
		case "vcs.time":
			info.Time, _ = time.Parse(time.RFC3339, setting.Value) // stays zero, for unknown
		}
	}
	return info
}

func number(moduleVersion string) string {
	if number, ok := strings.CutPrefix(moduleVersion, "v"); ok {
		return number
	}
	return "0.0.0"
}

// String returns the number, with the commit and its day where they are known.
func (i Info) String() string {
	if i.Commit == "" {
		return i.Number
	}
	return fmt.Sprintf("%s (commit %.12s, %s)", i.Number, i.Commit, i.Time.Format(time.DateOnly))
}
