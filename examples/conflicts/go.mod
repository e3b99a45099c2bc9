module example.com/conflicts

go 1.26.0

require github.com/mdmkphighs/mdmkp-highs v0.0.0

replace github.com/mdmkphighs/mdmkp-highs => ../..
