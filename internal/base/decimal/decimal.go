// Package decimal holds numbers exactly as they were written.
//
// instances.Decimal is this type under a public name. The arithmetic is here so
// that the file formats, which instances imports, can use it too.
package decimal

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unique"
)

const (
	shortDigits = 18  // the most that always fit an int64
	maxDigits   = 100 // significant digits that Parse accepts
	maxExponent = 400 // a little past the range of a float64
)

// A Decimal is a number exactly as it was written. The zero value is 0, and
// two Decimals are == exactly when they are the same number.
type Decimal struct {
	short    int64                 // the digits, with no trailing zero
	long     unique.Handle[string] // the digits instead, where they are more than shortDigits
	exponent int32
}

// Int returns n as a Decimal.
func Int(n int64) Decimal {
	if n >= 1e18 || n <= -1e18 {
		return New(big.NewInt(n), 0)
	}
	d := Decimal{short: n}
	for d.short != 0 && d.short%10 == 0 {
		d.short /= 10
		d.exponent++
	}
	return d
}

// New returns digits × 10^exponent.
func New(digits *big.Int, exponent int) Decimal {
	return fromDigits(digits.Sign() < 0, strings.TrimPrefix(digits.String(), "-"), exponent)
}

func fromDigits(negative bool, digits string, exponent int) Decimal {
	digits = strings.TrimLeft(digits, "0")
	significant := strings.TrimRight(digits, "0")
	if significant == "" {
		return Decimal{}
	}
	d := Decimal{exponent: int32(exponent + len(digits) - len(significant))}
	if len(significant) > shortDigits {
		if negative {
			significant = "-" + significant
		}
		d.long = unique.Make(significant)
		return d
	}
	for i := range len(significant) {
		d.short = d.short*10 + int64(significant[i]-'0')
	}
	if negative {
		d.short = -d.short
	}
	return d
}

// Parse reads a number such as 12, -0.25 or 1.2E+3.
func Parse(text string) (Decimal, error) {
	rest, negative := strings.CutPrefix(text, "-")
	if !negative {
		rest = strings.TrimPrefix(rest, "+")
	}
	exponent := 0
	if at := strings.IndexAny(rest, "eE"); at >= 0 {
		power, err := strconv.ParseInt(rest[at+1:], 10, 16)
		if err != nil && !errors.Is(err, strconv.ErrRange) {
			return Decimal{}, fmt.Errorf("%.40q is not a number", text)
		}
		rest, exponent = rest[:at], int(power)
	}
	whole, fraction, _ := strings.Cut(rest, ".")
	digits := whole + fraction
	if digits == "" || strings.ContainsFunc(digits, func(r rune) bool { return r < '0' || r > '9' }) {
		return Decimal{}, fmt.Errorf("%.40q is not a number", text)
	}
	if len(strings.Trim(digits, "0")) > maxDigits {
		return Decimal{}, fmt.Errorf("%.40q has more than %d digits", text, maxDigits)
	}
	d := fromDigits(negative, digits, exponent-len(fraction))
	if d.exponent > maxExponent || d.exponent < -maxExponent {
		return Decimal{}, fmt.Errorf("%.40q is out of range", text)
	}
	return d, nil
}

func (d Decimal) isLong() bool { return d.long != unique.Handle[string]{} }

func (d Decimal) digitText() string {
	if d.isLong() {
		return d.long.Value()
	}
	return strconv.FormatInt(d.short, 10)
}

// Parts sets digits, which then has no trailing zero, and returns the exponent
// for which d = digits × 10^exponent.
func (d Decimal) Parts(digits *big.Int) (exponent int) {
	if d.isLong() {
		digits.SetString(d.long.Value(), 10)
	} else {
		digits.SetInt64(d.short)
	}
	return int(d.exponent)
}

// Int64 returns d if it is a whole number that fits an int64.
func (d Decimal) Int64() (int64, bool) {
	if d.exponent < 0 {
		return 0, false
	}
	if d.isLong() {
		n, err := strconv.ParseInt(d.String(), 10, 64)
		return n, err == nil
	}
	n := d.short
	for range d.exponent {
		if n > math.MaxInt64/10 || n < math.MinInt64/10 {
			return 0, false
		}
		n *= 10
	}
	return n, true
}

// Rat returns d as a new fraction.
func (d Decimal) Rat() *big.Rat {
	digits := new(big.Int)
	exponent := d.Parts(digits)
	if exponent < 0 {
		return new(big.Rat).SetFrac(digits, powerOfTen(-exponent))
	}
	return new(big.Rat).SetInt(digits.Mul(digits, powerOfTen(exponent)))
}

// Float64 returns the float64 nearest to d.
func (d Decimal) Float64() float64 {
	if n, ok := d.Int64(); ok {
		return float64(n)
	}
	// The only possible error is one of range, for which ±Inf is the answer.
	f, _ := strconv.ParseFloat(d.digitText()+"e"+strconv.Itoa(int(d.exponent)), 64)
	return f
}

// Sign returns -1, 0 or 1.
func (d Decimal) Sign() int {
	switch {
	case d == Decimal{}:
		return 0
	case d.short < 0 || d.isLong() && d.long.Value()[0] == '-':
		return -1
	}
	return 1
}

// Cmp returns -1, 0 or 1 as d is below, equal to or above e.
func (d Decimal) Cmp(e Decimal) int {
	switch {
	case d.Sign() != e.Sign():
		return cmp.Compare(d.Sign(), e.Sign())
	case d.exponent == e.exponent && !d.isLong() && !e.isLong():
		return cmp.Compare(d.short, e.short)
	}
	return d.Sub(e).Sign()
}

// Add returns d + e.
func (d Decimal) Add(e Decimal) Decimal { return d.addTimes(e, 1) }

// Sub returns d - e.
func (d Decimal) Sub(e Decimal) Decimal { return d.addTimes(e, -1) }

// Times returns d × n.
func (d Decimal) Times(n int64) Decimal { return Decimal{}.addTimes(d, n) }

func (d Decimal) addTimes(e Decimal, n int64) Decimal {
	var sum Sum
	sum.Add(d, 1)
	sum.Add(e, n)
	return sum.Total()
}

// String writes d in full, with no exponent.
func (d Decimal) String() string {
	digits, negative := strings.CutPrefix(d.digitText(), "-")
	switch point := len(digits) + int(d.exponent); {
	case d.exponent >= 0:
		digits += strings.Repeat("0", int(d.exponent))
	case point > 0:
		digits = digits[:point] + "." + digits[point:]
	default:
		digits = "0." + strings.Repeat("0", -point) + digits
	}
	if negative {
		return "-" + digits
	}
	return digits
}

// SmallInteger is the fast path that nearly every number of a benchmark takes.
func SmallInteger(word []byte) (value int64, ok bool) {
	digits := bytes.TrimPrefix(word, []byte{'-'})
	for _, b := range digits {
		if b < '0' || b > '9' {
			return 0, false
		}
		value = value*10 + int64(b-'0')
	}
	if len(digits) < len(word) {
		value = -value
	}
	return value, len(digits) > 0 && len(digits) <= shortDigits
}

// Compact writes d with an exponent where that spares a long run of zeros.
func Compact(d Decimal) string {
	if d.exponent > 15 || d.exponent < -20 {
		return fmt.Sprintf("%se%d", d.digitText(), d.exponent)
	}
	return d.String()
}
