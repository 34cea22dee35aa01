// Package lucene compiles the benchmarks' Java programs against Debian's Lucene.
package lucene

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/nearword/nearword/bench/internal/debian"
)

// Compile compiles a Java file into dir, and returns the class path that runs it.
// The first time, it downloads Lucene and Gson into cache.
func Compile(ctx context.Context, cache, source, dir string) (classPath string, err error) {
	classes := []string{dir}
	for name, patterns := range map[string][]string{
		"liblucene8-java":     {"lucene-core-*.jar", "lucene-analyzers-common-*.jar", "lucene-suggest-*.jar"},
		"libgoogle-gson-java": {"gson.jar"},
	} {
		root, err := debian.Unpack(ctx, cache, name)
		if err != nil {
			return "", err
		}
		for _, pattern := range patterns {
			jars, _ := filepath.Glob(filepath.Join(root, "usr/share/java", pattern)) // fails only on a bad pattern
			classes = append(classes, jars...)
		}
	}
	classPath = strings.Join(classes, ":")
	if out, err := exec.CommandContext(ctx, "javac", "-Xlint:all", "-Werror", "-cp", classPath, "-d", dir, source).CombinedOutput(); err != nil {
		return "", fmt.Errorf("compiling %s, which needs a JDK: %w\n%s", filepath.Base(source), err, out)
	}
	return classPath, nil
}
