package main

import (
	"github.com/urfave/cli/v2"

	"github.com/mdmkphighs/mdmkp-highs/instances"
)

func generateCommand() *cli.Command {
	return &cli.Command{
		Name:      "generate",
		Usage:     "write a seeded random instance",
		ArgsUsage: "[OUT]",
		Description: `Writes an instance in the manner of OR-Library's to OUT, or to standard output. The same
flags give the same instance on every machine.

Examples:
   mdmkp-highs generate --items 100 --budgets 5 --demands 5 --seed 7 random.txt
   mdmkp-highs generate --items 60 | mdmkp-highs run -`,
		Flags: []cli.Flag{
			&cli.IntFlag{Name: "items", Base: 10, Value: 100, Usage: "make `N` items"},
			&cli.IntFlag{Name: "budgets", Base: 10, Value: 5, Usage: "make `N` budget rows"},
			&cli.IntFlag{Name: "demands", Base: 10, Value: 5, Usage: "make `N` demand rows"},
			&cli.Float64Flag{Name: "tightness", Value: 0.5, Usage: "set each limit to this `SHARE` of its row's sum"},
			&cli.Uint64Flag{Name: "seed", Base: 10, Value: 1, Usage: "seed the random numbers with `N`"},
			toFlag("by OUT's extension, or single"),
		},
		Action: generate,
	}
}

func generate(c *cli.Context) error {
	if err := wantArguments(c, 0, 1); err != nil {
		return err
	}
	path := "-"
	if c.Args().Present() {
		path = c.Args().First()
	}
	save, err := modelOutput(c, path, "single")
	if err != nil {
		return err
	}
	model, err := instances.Generate(instances.Recipe{
		Items: c.Int("items"), Budgets: c.Int("budgets"), Demands: c.Int("demands"),
		Tightness: c.Float64("tightness"), Seed: c.Uint64("seed"),
	})
	if err != nil {
		return badInput(err)
	}
	return save(model)
}
