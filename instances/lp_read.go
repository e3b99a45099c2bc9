package instances

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// lpSections gives each keyword's section. Those after "end" are refused unless empty.
var lpSections = map[string]string{
	"max": "max", "maximize": "max", "maximise": "max", "maximum": "max",
	"min": "min", "minimize": "min", "minimise": "min", "minimum": "min",
	"subject to": "rows", "such that": "rows", "st": "rows", "s.t.": "rows", "st.": "rows",
	"bounds": "bounds", "bound": "bounds",
	"general": "general", "generals": "general", "gen": "general", "integer": "general", "integers": "general", "int": "general",
	"binary": "binary", "binaries": "binary", "bin": "binary",
	"end":  "end",
	"semi": "semi-continuous variables", "semis": "semi-continuous variables", "sos": "SOS sets",
	"lazy constraints": "lazy constraints", "user cuts": "user cuts", "general constraints": "general constraints",
}

type lpReader struct {
	exchangeDraft
	lpScanner
	binary []int
}

func readLP(d *draft, text []byte) error {
	r := &lpReader{exchangeDraft: exchangeDraft{draft: d}}
	r.lpScanner = lpScanner{text: text, line: 1, comment: r.readLPComment}
	r.advance()
	r.advance()
	section, _ := r.section()
	if section != "max" && section != "min" {
		return r.expected("Maximize or Minimize to open a file in CPLEX's LP format")
	}
	r.Minimize = section == "min"
	r.advance()
	if err := r.objective(); err != nil {
		return err
	}
	for {
		section, words := r.section()
		if section == "" {
			return r.expected("+, - or the next section")
		}
		line := r.token.line
		for range words {
			r.advance()
		}
		if section == "end" {
			return r.finish()
		}
		if err := r.readSection(section, line); err != nil {
			return err
		}
	}
}

func (r *lpReader) readLPComment(line int, comment string) {
	if strings.HasPrefix(comment, "* constant term = ") {
		r.warnf(line, "GLPK left the objective's constant in this comment; like every solver, GLPK too, we do not add it")
	}
	r.readComment(comment)
}

func (r *lpReader) expected(what string) error {
	switch token := r.token; {
	case token.kind == lpEnd:
		return r.errorf(token.line, "the file is truncated: it ends without End")
	case token.kind == lpOther && token.text[0] != '/':
		return r.errorf(token.line, "found %q: quadratic terms and products are not supported", token.text)
	default:
		return r.errorf(token.line, "expected %s, but found %.40q", what, token.text)
	}
}

// section returns the section that the token opens, if any, and in how many
// tokens. A keyword is a name where it labels a row, is compared with something,
// or is known as a variable and does not stand in the first column.
func (r *lpReader) section() (section string, tokens int) {
	if r.token.kind != lpWord || len(r.token.text) > len("maximize") || r.ahead.kind == lpColon || r.ahead.kind == lpCompare {
		return "", 0
	}
	word := strings.ToLower(string(r.token.text))
	if r.ahead.kind == lpWord && !r.ahead.first {
		if section := lpSections[word+" "+strings.ToLower(string(r.ahead.text))]; section != "" {
			return section, 2
		}
	}
	if _, known := r.variables[string(r.token.text)]; known && !r.token.unindented {
		return "", 0
	}
	if word == "semi" && r.ahead.kind == lpSign {
		return lpSections[word], 3 // semi-continuous
	}
	return lpSections[word], 1
}

func (r *lpReader) atSection() bool {
	section, _ := r.section()
	return section != ""
}

func (r *lpReader) readSection(section string, line int) (err error) {
	if section == "max" || section == "min" {
		return r.errorf(line, "the file has a second objective")
	}
	for err == nil && !r.atSection() && r.token.kind != lpEnd {
		switch section {
		case "rows":
			err = r.row()
		case "bounds":
			err = r.bound()
		case "general", "binary":
			err = r.integer(section == "binary")
		default:
			err = r.errorf(line, "%s are not supported", section)
		}
	}
	return err
}

func (r *lpReader) label() (name string) {
	if (r.token.kind == lpWord || r.token.kind == lpNumber) && r.ahead.kind == lpColon {
		name = string(r.token.text)
		r.advance()
		r.advance()
	}
	return name
}

func (r *lpReader) signs() (negative, signed bool) {
	for ; r.token.kind == lpSign; r.advance() {
		negative, signed = negative != (r.token.text[0] == '-'), true
	}
	return negative, signed
}

func (r *lpReader) atInfinity() bool {
	return r.token.kind == lpWord && len(r.token.text) <= len("infinity") && isInfinity(string(r.token.text))
}

// number reads a number whose signs have been read.
func (r *lpReader) number(negative bool, parse func(string) (Decimal, error)) (d Decimal, err error) {
	if r.token.kind != lpNumber && !r.atInfinity() {
		return d, r.expected("a number")
	}
	if value, ok := smallInteger(r.token.text); ok {
		d = Int(value)
	} else if d, err = parse(string(r.token.text)); err != nil {
		if bytes.IndexByte(r.token.text, ',') >= 0 {
			err = fmt.Errorf("%w: an LP file takes a decimal point and no commas", err)
		}
		return d, r.errorf(r.token.line, "%v", err)
	}
	if r.advance(); negative {
		d = d.negated()
	}
	return d, nil
}

func (r *lpReader) signedNumber() (Decimal, error) {
	negative, _ := r.signs()
	return r.number(negative, parseLimit)
}

// variable reads a name, which makes a variable the first time.
func (r *lpReader) variable() (int, error) {
	token := r.token
	if token.kind != lpWord {
		return 0, r.expected("a variable")
	}
	j, known := r.variables[string(token.text)]
	if !known {
		if r.atInfinity() || bytes.EqualFold(token.text, []byte("nan")) {
			return 0, r.errorf(token.line, "%q is not a number, and cannot name a variable", token.text)
		}
		j = len(r.Variables)
		if err := r.addVariable(token.line, Variable{Name: string(token.text), Lower: new(Int(0)), Continuous: true}); err != nil {
			return 0, err
		}
	}
	r.advance()
	return j, nil
}

// atVariable reports whether the token is a name that goes on with a sum.
// Straight after a sign or a weight on its line, even a keyword is.
func (r *lpReader) atVariable(afterWeight bool) bool {
	return r.token.kind == lpWord && r.ahead.kind != lpColon && (afterWeight && !r.token.first || !r.atSection())
}

// sum reads terms for as long as signs join them.
func (r *lpReader) sum() (terms []Term, constant Decimal, err error) {
	for first := true; ; first = false {
		negative, signed := r.signs()
		if !signed && (!first || r.token.kind != lpNumber && !r.atVariable(false) && !r.atInfinity()) {
			return inOrder(terms), constant, nil
		}
		weight, line := Int(1), r.token.line
		switch {
		case r.token.kind == lpNumber, r.atInfinity() && r.ahead.kind == lpCompare && first:
			parse := ParseDecimal
			if r.ahead.kind == lpCompare {
				parse = parseLimit
			}
			if weight, err = r.number(false, parse); err != nil {
				return nil, constant, err
			}
		case !r.atVariable(true):
			return nil, constant, r.expected("a number or a variable")
		case r.ahead.kind == lpWord && !r.ahead.first && lpSections[strings.ToLower(string(r.ahead.text))] == "" && !bytes.EqualFold(r.ahead.text, []byte("subject")):
			return nil, constant, r.errorf(line, "%.40q is not a number, or a sign is missing before %.40q", r.token.text, r.ahead.text)
		}
		if negative {
			weight = weight.negated()
		}
		if !r.atVariable(true) {
			constant = constant.Add(weight)
			continue
		}
		j, err := r.variable()
		if err == nil {
			err = r.addTerm(line, &terms, j, weight)
		}
		if err != nil {
			return nil, constant, err
		}
	}
}

func (r *lpReader) objective() error {
	r.label()
	terms, constant, err := r.sum()
	for _, term := range terms {
		r.Variables[term.Variable].Value = term.Weight
	}
	r.Constant, r.coefficients = constant, 0
	return err
}

// A comparison is <, > or =. The formats make no difference between < and <=.
type comparison byte

func (r *lpReader) comparison() (comparison, error) {
	if r.token.kind != lpCompare {
		return 0, r.expected("+, -, <=, >= or =")
	}
	c := comparison(r.token.text[0])
	r.advance()
	return c, nil
}

func (c comparison) mirrored() comparison {
	return comparison(">=<"[strings.IndexByte("<=>", byte(c))])
}

// apply sets the limits that "something c limit" gives.
func (c comparison) apply(limit Decimal, lower, upper **Decimal) {
	if c != '<' {
		*lower = asLower(limit)
	}
	if c != '>' {
		*upper = asUpper(limit)
	}
}

// row reads "sum <= 5", "5 >= sum" or "2 <= sum <= 5".
func (r *lpReader) row() error {
	line := r.token.line
	row := Row{Name: r.label()}
	variables := len(r.Variables)
	terms, constant, err := r.sum()
	if err != nil {
		return err
	}
	c, err := r.comparison()
	if err != nil {
		return err
	}
	if len(terms) == 0 && variables == len(r.Variables) && r.sumFollows() {
		left := c.mirrored()
		left.apply(constant, &row.Lower, &row.Upper)
		if terms, constant, err = r.sum(); err != nil {
			return err
		}
		if c = 0; r.token.kind == lpCompare {
			if c, _ = r.comparison(); c != left.mirrored() || c == '=' {
				return r.errorf(line, "the two comparisons of a range must point the same way")
			}
		}
	}
	if c != 0 {
		if err := r.rightSide(c, &row); err != nil {
			return err
		}
	}
	for _, limit := range []**Decimal{&row.Lower, &row.Upper} {
		if *limit != nil && constant.Sign() != 0 {
			*limit = new((*limit).Sub(constant))
		}
	}
	row.Terms = slices.Clip(terms)
	return r.addRow(line, row)
}

// sumFollows tells "2 <= 3 x" from the row with no terms that HiGHS writes as "c1: <= 3".
func (r *lpReader) sumFollows() bool {
	scanner := r.lpScanner
	scanner.comment = func(int, string) {}
	for scanner.token.kind == lpSign {
		scanner.advance()
	}
	if scanner.token.kind == lpWord {
		return !isInfinity(string(scanner.token.text))
	}
	scanner.advance()
	return !scanner.token.first && (scanner.token.kind == lpSign || scanner.token.kind == lpWord && scanner.ahead.kind != lpColon)
}

func (r *lpReader) rightSide(c comparison, row *Row) error {
	limit, err := r.signedNumber()
	if err != nil {
		return err
	}
	c.apply(limit, &row.Lower, &row.Upper)
	// Anything more on the line would be taken for the start of the next row.
	switch {
	case r.token.first || r.token.kind == lpEnd || r.ahead.kind == lpColon || r.atSection():
		return nil
	case r.token.kind == lpSign && r.ahead.kind == lpCompare:
		return r.errorf(r.token.line, "indicator constraints are not supported")
	}
	return r.expected("one number on the right-hand side and then a new line")
}

// bound reads "x free", "x <= 5", "2 <= x" or "2 <= x <= 5".
func (r *lpReader) bound() error {
	var left comparison
	var limit Decimal
	var err error
	if r.token.kind != lpWord || r.atInfinity() {
		if limit, err = r.signedNumber(); err == nil {
			left, err = r.comparison()
		}
		if err != nil {
			return err
		}
	}
	j, err := r.variable()
	if err != nil {
		return err
	}
	v := &r.Variables[j]
	if left != 0 {
		if left.mirrored().apply(limit, &v.Lower, &v.Upper); r.token.kind != lpCompare {
			return nil
		}
	} else if bytes.EqualFold(r.token.text, []byte("free")) {
		v.Lower, v.Upper = nil, nil
		r.advance()
		return nil
	}
	if r.token.kind != lpCompare {
		return r.expected(fmt.Sprintf("<=, >=, = or free after %.40q", v.Name))
	}
	right, _ := r.comparison()
	if left != 0 && (right != left || right == '=') {
		return r.errorf(r.token.line, "the two comparisons of a range must point the same way")
	}
	if limit, err = r.signedNumber(); err == nil {
		right.apply(limit, &v.Lower, &v.Upper)
	}
	return err
}

func (r *lpReader) integer(binary bool) error {
	if _, known := r.variables[string(r.token.text)]; !known && r.token.kind == lpWord {
		r.warnf(r.token.line, "%.60q is declared an integer, but is in neither the objective nor a row", r.token.text)
	}
	j, err := r.variable()
	if err != nil {
		return err
	}
	if r.Variables[j].Continuous = false; binary {
		r.binary = append(r.binary, j)
	}
	return nil
}

func (r *lpReader) finish() error {
	if r.token.kind != lpEnd {
		return r.errorf(r.token.line, "%.40q is left over after End", r.token.text)
	}
	for _, j := range r.binary {
		v := &r.Variables[j]
		if v.Lower == nil || v.Lower.Sign() < 0 {
			v.Lower = new(Int(0))
		}
		if v.Upper == nil || v.Upper.Cmp(Int(1)) > 0 {
			v.Upper = new(Int(1))
		}
	}
	return r.restore()
}
