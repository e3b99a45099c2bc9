package instances

import (
	"bufio"
	"fmt"
	"slices"
)

// A knapsack is a model in the only shape that the benchmark layouts hold.
type knapsack struct {
	*Model
	budgets, demands []Row
	warnings         []string
}

func asKnapsack(m *Model, layout string) (*knapsack, error) {
	switch {
	case m.Minimize:
		return nil, cannotHold(layout, "an objective that is minimised")
	case m.Constant.Sign() != 0:
		return nil, cannotHold(layout, "the objective's constant")
	}
	k := &knapsack{Model: m}
	for _, v := range m.Variables {
		if !v.isBinary() {
			return nil, cannotHold(layout, fmt.Sprintf("variable %q, which is not 0-1", v.Name))
		}
	}
	for _, row := range m.Rows {
		if row.Upper != nil {
			k.budgets = append(k.budgets, row)
		}
		if row.Lower != nil {
			k.demands = append(k.demands, row)
		}
	}
	if err := checkSize(int64(len(m.Variables)), int64(len(k.budgets)), int64(len(k.demands))); err != nil {
		return nil, cannotHold(layout, err.Error())
	}
	var rows []string
	for i := range k.budgets {
		rows = append(rows, budgetName(i))
	}
	for i := range k.demands {
		rows = append(rows, demandName(i))
	}
	items := NewKnapsack("", make([]int64, len(m.Variables))).variableNames()
	if !slices.Equal(rows, m.rowNames()) || !slices.Equal(items, m.variableNames()) {
		k.warnings = []string{"the " + layout + " format has no names: items become x1, x2 and so on, and each limit of a row becomes a numbered budget or demand"}
	}
	return k, nil
}

func writeSingle(w *bufio.Writer, m *Model) (warnings []string, err error) {
	k, err := asKnapsack(m, "single")
	if err != nil {
		return nil, err
	}
	printf(w, "%d %d %d\n", len(m.Variables), len(k.budgets), len(k.demands))
	k.writeCosts(w)
	k.writeRows(w)
	return k.warnings, nil
}

func writeMknap(w *bufio.Writer, m *Model) (warnings []string, err error) {
	k, err := asKnapsack(m, "mknap")
	if err != nil {
		return nil, err
	}
	if len(k.demands) > 0 {
		return nil, cannotHold("mknap", fmt.Sprintf("the lower limit of row %q", k.demands[0].Name))
	}
	printf(w, "1\n%d %d 0\n", len(m.Variables), len(k.budgets))
	k.writeCosts(w)
	k.writeRows(w)
	return k.warnings, nil
}

func writeOrlib(w *bufio.Writer, m *Model) (warnings []string, err error) {
	k, err := asKnapsack(m, "orlib")
	if err != nil {
		return nil, err
	}
	if len(k.demands) != len(k.budgets) {
		return nil, cannotHold("orlib", "unequal numbers of budgets and demands")
	}
	printf(w, "1\n%d %d\n", len(m.Variables), len(k.budgets))
	k.writeRows(w)
	for range orlibObjectives {
		k.writeCosts(w)
	}
	if len(k.demands) > 1 {
		k.warnings = append(k.warnings, "the orlib format pairs objective 1 with one demand row only; read the file with --demands all")
	}
	return k.warnings, nil
}

func writeLine(w *bufio.Writer, numbers []Decimal) {
	for k, number := range numbers {
		printf(w, "%s%s", " "[:min(k, 1)], number)
	}
	if len(numbers) > 0 {
		printf(w, "\n")
	}
}

func (k *knapsack) writeCosts(w *bufio.Writer) {
	costs := make([]Decimal, len(k.Variables))
	for j, v := range k.Variables {
		costs[j] = v.Value
	}
	writeLine(w, costs)
}

func (k *knapsack) writeRows(w *bufio.Writer) {
	weights := make([]Decimal, len(k.Variables))
	block := func(rows []Row, limit func(Row) *Decimal) {
		limits := make([]Decimal, len(rows))
		for i, row := range rows {
			clear(weights)
			for _, term := range row.Terms {
				weights[term.Variable] = term.Weight
			}
			writeLine(w, weights)
			limits[i] = *limit(row)
		}
		writeLine(w, limits)
	}
	block(k.budgets, func(row Row) *Decimal { return row.Upper })
	block(k.demands, func(row Row) *Decimal { return row.Lower })
}
