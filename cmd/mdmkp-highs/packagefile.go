package main

import (
	"embed"
	"slices"
	"strings"
	"text/template"

	"github.com/urfave/cli/v2"
)

//go:embed packagefiles
var packageFiles embed.FS

// packageFileCommand writes the man page and the shell completions from the
// commands' own definitions, so that they cannot fall behind --help.
func packageFileCommand() *cli.Command {
	return &cli.Command{
		Name:      "package-file",
		Hidden:    true,
		Usage:     "print the man page or a shell's completions, for packagers",
		ArgsUsage: "man|bash|zsh|fish",
		Description: `Examples:
   mdmkp-highs package-file man | man -l -`,
		Action: printPackageFile,
	}
}

func printPackageFile(c *cli.Context) error {
	if err := wantArguments(c, 1, 1); err != nil {
		return err
	}
	files, err := template.New("").Funcs(template.FuncMap{
		"flags":   describeFlags,
		"version": version,
		"roff":    roff,
		"zsh":     strings.NewReplacer(`'`, `'\''`, `\`, `\\`, `[`, `\[`, `]`, `\]`, `:`, `\:`).Replace,
		"fish":    strings.NewReplacer(`'`, `\'`, `\`, `\\`).Replace,
	}).ParseFS(packageFiles, "packagefiles/*.tmpl")
	if err != nil {
		return err
	}
	file := files.Lookup(c.Args().First() + ".tmpl")
	if file == nil {
		return usagef("%q is not one of %s", c.Args().First(), c.Command.ArgsUsage)
	}
	return file.Execute(c.App.Writer, newApp())
}

// A flagSummary is what the templates know of a flag. Value is empty for a switch.
type flagSummary struct{ Name, Value, Usage, Default string }

func describeFlags(flags []cli.Flag) []flagSummary {
	var summaries []flagSummary
	for _, flag := range flags {
		described, ok := flag.(cli.DocGenerationFlag)
		if visible, canHide := flag.(cli.VisibleFlag); !ok || canHide && !visible.IsVisible() {
			continue
		}
		summary := flagSummary{Name: flag.Names()[0], Usage: strings.ReplaceAll(described.GetUsage(), "`", "")}
		if described.TakesValue() {
			summary.Value, summary.Default = "VALUE", strings.Trim(described.GetDefaultText(), `"`)
			if parts := strings.Split(described.GetUsage(), "`"); len(parts) > 2 {
				summary.Value = parts[1]
			}
		}
		summaries = append(summaries, summary)
	}
	slices.SortFunc(summaries, func(a, b flagSummary) int { return strings.Compare(a.Name, b.Name) })
	return summaries
}

// roff keeps text from being read as requests, and its dashes and quotes fit to paste into a shell.
func roff(text string) string {
	return strings.NewReplacer(`\`, `\e`, `-`, `\-`, `'`, `\(aq`, `.`, `\&.`).Replace(text)
}
