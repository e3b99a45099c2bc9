package modelfile

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mdmkphighs/mdmkp-highs/highsbridge"
	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/internal/format/alias"
)

// HiGHS's readers cannot be the source of a model that is solved exactly. They
// round to doubles, read a word in an MPS file as 0, drop a constant on the left
// of an LP row, and give no line. So package instances reads the file first, and
// HiGHS then reads what has passed. Where the two differ the user is told, since
// the highs program would solve another model than we do.

// secondReadingLimit keeps HiGHS's reading, the slower by far, to a fraction of a second.
const secondReadingLimit = 1 << 20

// warnIfHiGHSDiffers adds a warning to an LP or MPS file that HiGHS reads as another model.
func warnIfHiGHSDiffers(name string, f *instances.File, text []byte) {
	if f.Format != "lp" && f.Format != "mps" {
		return
	}
	m, _ := f.Model(instances.Choice{}) // every file has a first model
	if difference, _ := secondReading(f.Format, text, m); difference != "" {
		f.Warnings = append(f.Warnings, name+": HiGHS's own reader, and so the highs program, "+difference+"; the file is taken as it is written")
	}
}

// secondReading says how HiGHS's reading of text differs from m, or "". It
// reports false where the two could not be compared.
func secondReading(format string, text []byte, m *instances.Model) (difference string, compared bool) {
	if len(text) > secondReadingLimit || !safeForHiGHS(format, text, m) {
		return "", false
	}
	folder, err := os.MkdirTemp("", "mdmkp-highs-")
	if err != nil {
		return "", false
	}
	defer func() { _ = os.RemoveAll(folder) }()
	// HiGHS prints a remark on each row that bears a name which it makes up itself.
	path := filepath.Join(folder, "model."+format)
	if os.WriteFile(path, bytes.ReplaceAll(text, []byte("HiGHS_R"), []byte("HiGHS_@")), 0o600) != nil {
		return "", false
	}
	theirs, err := highsbridge.ReadFile(path)
	if err != nil {
		return "", false // no one is misled by a refusal
	}
	return compare(m, theirs)
}

var (
	lpEnd    = regexp.MustCompile(`end\b`)
	mpsTitle = regexp.MustCompile(`(?im)^[ \t]*(ROWS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA)[ \t]*$`)
	mpsOrder = regexp.MustCompile(`^ROWS COLUMNS (RHS )?(RANGES )?(BOUNDS )?ENDATA $`)
)

// safeForHiGHS keeps from HiGHS the sound files that would lead it astray: into
// its fixed-column MPS reader, through a section twice, or past its last token.
func safeForHiGHS(format string, text []byte, m *instances.Model) bool {
	fits := alias.FitsMPS
	if format == "lp" {
		fits = alias.FitsLP
	}
	if slices.ContainsFunc(m.Variables, func(v instances.Variable) bool { return !fits(v.Name) }) ||
		slices.ContainsFunc(m.Rows, func(row instances.Row) bool { return !fits(row.Name) }) ||
		slices.ContainsFunc(text, func(b byte) bool { return b > '~' || b == '$' || b == ';' || b == '\v' || b == '\f' }) {
		return false
	}
	if format == "lp" {
		return !bytes.Contains(text, []byte("/*")) && len(lpEnd.FindAllIndex(bytes.ToLower(text), 2)) == 1
	}
	var titles strings.Builder
	for line := range bytes.Lines(text) {
		fields := bytes.Fields(line)
		switch {
		case len(fields) == 1 && mpsTitle.Match(line):
			titles.WriteString(strings.ToUpper(string(fields[0])) + " ")
		case titles.String() == "ROWS " && len(fields) > 2 && line[0] != '*':
			return false
		}
	}
	return mpsOrder.MatchString(titles.String())
}

func compare(m *instances.Model, theirs highsbridge.Problem) (difference string, compared bool) {
	// HiGHS drops some rows that have no limits.
	limited := *m
	limited.Rows = slices.DeleteFunc(slices.Clone(m.Rows), func(row instances.Row) bool { return row.Lower == nil && row.Upper == nil })
	theirs.Rows = slices.DeleteFunc(theirs.Rows, func(row highsbridge.Row) bool { return math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1) })
	ours := highsbridge.ProblemOf(&limited)
	switch {
	case len(ours.Cost) != len(theirs.Cost) || len(ours.Rows) != len(theirs.Rows):
		return "", false // we have folded a constant's column or a range back in
	case ours.Maximize != theirs.Maximize:
		return "optimises in the other direction", true
	case !near(ours.Offset, theirs.Offset):
		return fmt.Sprintf("takes the objective's constant as %g", theirs.Offset), true
	}
	for j, v := range m.Variables {
		switch {
		case !near(ours.Cost[j], theirs.Cost[j]):
			return fmt.Sprintf("takes the value of %q as %g", v.Name, theirs.Cost[j]), true
		case !near(ours.Lower[j], theirs.Lower[j]) || !near(ours.Upper[j], theirs.Upper[j]):
			return fmt.Sprintf("takes the bounds of %q as %g and %g", v.Name, theirs.Lower[j], theirs.Upper[j]), true
		case ours.Integer[j] != theirs.Integer[j] && ours.Lower[j] != ours.Upper[j] && v.Name != alias.PyomoConstant:
			return fmt.Sprintf("differs on whether %q is an integer", v.Name), true
		}
	}
	for i, row := range ours.Rows {
		switch other := theirs.Rows[i]; {
		case !near(row.Lower, other.Lower) || !near(row.Upper, other.Upper):
			return fmt.Sprintf("takes the limits of row %q as %g and %g", limited.Rows[i].Name, other.Lower, other.Upper), true
		case !slices.Equal(row.Columns, other.Columns) || !slices.EqualFunc(row.Weights, other.Weights, near):
			return fmt.Sprintf("drops or changes a weight of row %q", limited.Rows[i].Name), true
		}
	}
	return "", true
}

// near allows for HiGHS's adding up of ranges and constants in floating point.
func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-9*min(math.Abs(a), math.Abs(b)) }
