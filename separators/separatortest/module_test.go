package separatortest_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The example is a module of its own, so it can reach nothing internal.
func TestExampleModuleRunsAsTheGuideShows(t *testing.T) {
	root := filepath.Join("..", "..")
	read := func(path string) string {
		content, err := os.ReadFile(filepath.Join(root, path))
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	run := func(args ...string) string {
		command := exec.CommandContext(t.Context(), "go", args...)
		command.Dir = filepath.Join(root, "examples", "conflicts")
		command.Env = append(os.Environ(), "GOWORK=", "GOFLAGS=-buildvcs=false")
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("go %v: %v\n%s", args, err, output)
		}
		return string(output)
	}
	run("test", "-vet=all", ".")

	guide := read("docs/separators.md")
	_, test, _ := strings.Cut(read("examples/conflicts/main_test.go"), "\nfunc ")
	test, _, _ = strings.Cut(test, "\n}\n")
	printed := strings.Split(strings.TrimSpace(run("run", ".")), "\n") // downloads are noted first
	for _, part := range []string{read("examples/conflicts/main.go"), test, printed[len(printed)-1]} {
		if !strings.Contains(guide, part) {
			t.Errorf("docs/separators.md lacks\n%s", part)
		}
	}
}
