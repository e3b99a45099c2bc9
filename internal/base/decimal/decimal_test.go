package decimal

import "testing"

func TestCmpAgreesWithFractions(t *testing.T) {
	var numbers []Decimal
	for _, digits := range []string{"0", "1", "7", "12", "999999999999999999", "1000000000000000001", "1000000000000000002"} {
		for _, power := range []string{"e-20", "e-1", "", "e1", "e18"} {
			for _, sign := range []string{"", "-"} {
				d, err := Parse(sign + digits + power)
				if err != nil {
					t.Fatal(err)
				}
				numbers = append(numbers, d)
			}
		}
	}
	for _, d := range numbers {
		for _, e := range numbers {
			if got, want := d.Cmp(e), d.Rat().Cmp(e.Rat()); got != want {
				t.Errorf("%v against %v: got %d, want %d", d, e, got, want)
			}
		}
	}
}
