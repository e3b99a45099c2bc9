package study

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"
)

// A Machine describes the hardware.
type Machine struct {
	Processor string `json:"processor"`
	Cores     int    `json:"cores"`
	MemoryGiB int    `json:"memory_gib"` // 0 if unknown
	System    string `json:"system"`
}

func (m Machine) String() string {
	memory := ""
	if m.MemoryGiB > 0 {
		memory = fmt.Sprintf(", %d GiB", m.MemoryGiB)
	}
	return fmt.Sprintf("%s, %d cores%s, %s", m.Processor, m.Cores, memory, m.System)
}

// ThisMachine describes the hardware that the program runs on.
var ThisMachine = sync.OnceValue(func() Machine {
	m := Machine{Processor: runtime.GOARCH, Cores: runtime.NumCPU(), System: runtime.GOOS + "/" + runtime.GOARCH}
	if name := procField("/proc/cpuinfo", "model name"); name != "" {
		m.Processor = name
	}
	var kibibytes int
	if _, err := fmt.Sscan(procField("/proc/meminfo", "MemTotal"), &kibibytes); err == nil {
		m.MemoryGiB = (kibibytes + 1<<19) >> 20
	}
	return m
})

// procField returns the first value of a "key: value" file, or "" where there is none.
func procField(path, key string) string {
	content, _ := os.ReadFile(path)
	for line := range strings.Lines(string(content)) {
		if name, value, _ := strings.Cut(line, ":"); strings.TrimSpace(name) == key {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
