package instances

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
)

var writers = map[string]func(*bufio.Writer, *Model) (warnings []string, err error){
	"orlib": writeOrlib, "mknap": writeMknap, "single": writeSingle,
	"lp": writeLP, "mps": writeMPS, "json": writeJSON, "csv": writeCSV,
}

// Formats lists the formats that are read and written.
func Formats() []string { return []string{"orlib", "mknap", "single", "lp", "mps", "json", "csv"} }

func unknownFormat(format string) error {
	return fmt.Errorf("there is no format %q; there are %s", format, strings.Join(Formats(), ", "))
}

// Write writes the model in one of Formats, with every digit of every number.
// It writes nothing if the format cannot hold the model. A warning tells of
// what is lost, or of what another program would read differently.
func (m *Model) Write(w io.Writer, format string) (warnings []string, err error) {
	write, known := writers[format]
	if !known {
		return nil, unknownFormat(format)
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	for _, names := range [][]string{m.variableNames(), m.rowNames()} {
		slices.Sort(names)
		for k, name := range names {
			if err := checkName(name); err != nil {
				return nil, err
			}
			if k > 0 && name == names[k-1] {
				return nil, fmt.Errorf("duplicate name: %q is used twice", name)
			}
		}
	}
	buffer := bufio.NewWriter(w)
	if warnings, err = write(buffer, m); err != nil {
		return nil, err
	}
	return warnings, buffer.Flush()
}

// printf leaves its error in w, for Flush to return.
func printf(w *bufio.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

func cannotHold(format, what string) error {
	return fmt.Errorf("the %s format cannot hold %s; json holds every model", format, what)
}

func (m *Model) variableNames() []string {
	names := make([]string, len(m.Variables))
	for j, variable := range m.Variables {
		names[j] = variable.Name
	}
	return names
}

func (m *Model) rowNames() []string {
	names := make([]string, len(m.Rows))
	for i, row := range m.Rows {
		names[i] = row.Name
	}
	return names
}
