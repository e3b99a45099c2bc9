package main

import (
	"github.com/mdmkphighs/mdmkp-highs/instances"
	"github.com/mdmkphighs/mdmkp-highs/internal/app/checkpoint"
	"github.com/mdmkphighs/mdmkp-highs/internal/app/modelfile"
)

// builtIn is the model that run solves when it has no file. It was picked from 900 small ones
// because the cuts save many nodes on it, also from the optimum, and the workaround costs a few.
var builtIn = instances.Recipe{Items: 30, Budgets: 4, Demands: 4, Tightness: 0.75, Seed: 15}

// firstBuiltIn is the first release's, whose checkpoints must still resume.
var firstBuiltIn = instances.Recipe{Items: 40, Budgets: 4, Demands: 4, Tightness: 0.5, Seed: 1}

// builtInModel takes the path of the run's checkpoint, or "".
func builtInModel(saved string) (*modelfile.Loaded, error) {
	model, err := instances.Generate(firstBuiltIn)
	if err != nil {
		return nil, err
	}
	if _, err := checkpoint.For(model).Read(saved); err == nil {
		return modelfile.BuiltIn(model.Name, "built-in", model), nil
	}
	if model, err = instances.Generate(builtIn); err != nil {
		return nil, err
	}
	return modelfile.BuiltIn(model.Name, "built-in, picked to show the cuts", model), nil
}
