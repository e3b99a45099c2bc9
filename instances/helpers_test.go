package instances

import (
	"fmt"
	"strings"
	"testing"
)

// describe puts all of a model but its name on one line.
func describe(m *Model) string {
	var s strings.Builder
	s.WriteString(map[bool]string{true: "min", false: "max"}[m.Minimize])
	if m.Constant.Sign() != 0 {
		fmt.Fprintf(&s, " %s +", m.Constant)
	}
	for _, v := range m.Variables {
		fmt.Fprintf(&s, " %s*%s", v.Value, v.Name)
		if !v.isBinary() {
			fmt.Fprintf(&s, "[%s,%s]", limitText(v.Lower, ""), limitText(v.Upper, ""))
		}
		if v.Continuous {
			s.WriteString("~")
		}
	}
	for _, row := range m.Rows {
		fmt.Fprintf(&s, "; %s[%s,%s]", row.Name, limitText(row.Lower, ""), limitText(row.Upper, ""))
		for _, term := range row.Terms {
			fmt.Fprintf(&s, " %s*%s", term.Weight, m.Variables[term.Variable].Name)
		}
	}
	return s.String()
}

func parsed(t *testing.T, text, format string) (*File, *Model) {
	t.Helper()
	f, err := Parse("f", []byte(text), format)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	m, err := f.Model(Choice{AllDemands: true})
	if err != nil {
		t.Fatal(err)
	}
	return f, m
}

// A reading is a text, the model in it, and part of the warning that it earns, if any.
type reading struct{ name, text, want, warning string }

// checkReadings detects each text's format, which must be the given one.
func checkReadings(t *testing.T, format string, readings []reading) {
	t.Helper()
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			f, m := parsed(t, r.text, "")
			if got := describe(m); f.Format != format || got != r.want {
				t.Errorf("read as %s\n got %s\nwant %s", f.Format, got, r.want)
			}
			if warnings := strings.Join(f.Warnings, "\n"); !strings.Contains(warnings, r.warning) || r.warning == "" && warnings != "" {
				t.Errorf("warnings %q, want %q", warnings, r.warning)
			}
		})
	}
}

// A refusal is a text and the start of its error, after the file's name.
type refusal struct{ text, want string }

func checkRefusals(t *testing.T, refusals []refusal) {
	t.Helper()
	for _, r := range refusals {
		if _, err := Parse("f", []byte(r.text), ""); err == nil || !strings.HasPrefix(err.Error(), "f: "+r.want) {
			t.Errorf("%.200q\n got %v\nwant f: %s", r.text, err, r.want)
		}
	}
}

// checkTruncations cuts text at every byte before its last word, and wants each part refused.
func checkTruncations(t *testing.T, text, format string) {
	t.Helper()
	for end := range strings.LastIndexAny(strings.TrimSpace(text), " \n") + 1 {
		for _, format := range []string{"", format} {
			if f, err := Parse("f", []byte(text[:end]), format); err == nil {
				t.Errorf("%q was read as %s", text[:end], f.Format)
			}
		}
	}
}
