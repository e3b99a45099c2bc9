package study

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// thesisObjectives says how many cost rows of each file the thesis solved, for
// 15 cases each and with every demand row: 120 problems.
var thesisObjectives = map[string]int{"mdmkp_ct1": 6, "mdmkp_ct2": 1, "mdmkp_ct4": 1}

func thesisName(path string) string {
	return strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".gz"), ".txt")
}

// thesisFiles picks the thesis's three files, and notes any that is missing.
func (p *Plan) thesisFiles(files []string) []string {
	var picked []string
	for _, name := range slices.Sorted(maps.Keys(thesisObjectives)) {
		if at := slices.IndexFunc(files, func(path string) bool { return thesisName(path) == name }); at >= 0 {
			picked = append(picked, files[at])
		} else {
			p.skip(fmt.Errorf("%s.txt: the thesis used this file, but it is not among those given", name))
		}
	}
	return picked
}

// Published holds the thesis's averages over the 15 cases of one file and
// objective, from CPLEX. Its conditions with ACIS used the 0.5 workaround.
type Published struct {
	ACECount, ACEDepth, ACISCount, ACISDepth float64
	None, ACE, ACIS, Both                    float64 // nodes
}

// published is from Delissa (2014), tables 4.1 to 4.6 and appendix A. The mean for
// ct1's last objective without cuts is that table's mean with cuts plus its mean difference.
var published = map[string][]Published{
	"mdmkp_ct1": {
		{4767, 84, 239, 88, 254333, 214402, 224592, 211579},
		{3653, 80, 143, 88, 160266, 160001, 153811, 162145},
		{3706, 82, 118, 89, 289315, 288914, 296484, 290025},
		{7223, 79, 259, 88, 514596, 440283, 494485, 445429},
		{4617, 82, 133, 88, 383080, 365294, 455514, 388715},
		{4064, 83, 111, 89, 699779, 636230, 738168, 634560},
	},
	"mdmkp_ct2": {{184832, 222, 5325, 231, 10672956, 12273171, 11110387, 9769268}},
	"mdmkp_ct4": {{13944, 79, 320, 86, 11128763, 10019784, 10873853, 9774276}},
}

// Published returns the thesis's averages for a problem's group, if the plan is the thesis's.
func (p *Plan) Published(problem *Problem) (Published, bool) {
	averages := published[thesisName(problem.File)]
	if !p.Thesis || problem.Objective < 1 || problem.Objective > len(averages) {
		return Published{}, false
	}
	return averages[problem.Objective-1], true
}
