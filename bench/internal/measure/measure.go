//go:build unix

// Package measure takes the time and the memory of code in this process, or of another.
package measure

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// CPU returns the processor time that f takes, garbage collection included.
// Other work on the machine disturbs it less than it does the clock.
func CPU(f func()) time.Duration {
	start := used()
	f()
	return used() - start
}

func used() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only on bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// Median repeats f for at least the given CPU time, and returns its median.
func Median(atLeast time.Duration, f func()) time.Duration {
	var times []time.Duration
	for start := used(); len(times) == 0 || used()-start < atLeast; {
		times = append(times, CPU(f))
	}
	slices.Sort(times)
	return times[len(times)/2]
}

// Heap returns the bytes in use once the garbage, and what pools hold, is gone.
func Heap() int64 {
	runtime.GC()
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// Machine describes the hardware and the compiler.
func Machine() string {
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // absent outside Linux
	if name := regexp.MustCompile(`model name\s*: (.+)`).FindSubmatch(info); name != nil {
		processor = string(name[1])
	}
	return fmt.Sprintf("%s, %d cores, %s, %s", processor, runtime.NumCPU(), runtime.GOOS, runtime.Version())
}
