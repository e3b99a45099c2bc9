package separators_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/mdmkphighs/mdmkp-highs/separators"
)

func TestEveryNameFindsItsSeparator(t *testing.T) {
	for _, name := range separators.Names() {
		separator, err := separators.ByName(" " + strings.ToUpper(name))
		if err != nil || separator.Name() != name {
			t.Errorf("ByName(%q) = %v, %v", name, separator, err)
		}
	}
}

func TestFullCanBeChosenByName(t *testing.T) {
	for _, separator := range separators.Full() {
		if !slices.Contains(separators.Names(), separator.Name()) {
			t.Errorf("%q is not among the names", separator.Name())
		}
	}
}

func TestUnknownNameListsTheChoices(t *testing.T) {
	_, err := separators.ByName("gomory")
	if err == nil || !strings.Contains(err.Error(), `"gomory"; choose from ace, acis`) {
		t.Errorf("got %v", err)
	}
}
