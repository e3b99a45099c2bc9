// Package instances holds a model with every number exactly as it was written,
// and the checker that every solution must pass.
//
// A model comes from a file ([ReadFile]), from the seeded generator
// ([Generate]), from the thesis ([Example]), or from code ([NewKnapsack]).
// [Model.Check] tells whether a point is feasible and what it is worth.
//
// The package reads and writes OR-Library's layouts, LP, MPS, JSON and a
// planner's CSV table, and needs no cgo.
package instances
