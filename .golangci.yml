version: "2"

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - asciicheck
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - intrange
    - makezero
    - mirror
    - nilnesserr
    - nolintlint
    - reassign
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
    - zerologlint
  settings:
    nolintlint:
      require-explanation: true
      require-specific: true
    gocritic:
      disabled-checks:
        - dupSubExpr # fires on the code that cgo generates
    # Imports run one way: instances <- separators, highsbridge <- solver <- cmd.
    depguard:
      rules:
        only-the-bridge-uses-cgo:
          files: ["$all", "!**/highsbridge/*.go"]
          deny:
            - { pkg: "C$", desc: only highsbridge uses cgo }
            - { pkg: "runtime/cgo", desc: only highsbridge uses cgo }
        only-the-command-reads-flags:
          files: ["$all", "!**/cmd/mdmkp-highs/*.go"]
          deny:
            - { pkg: github.com/urfave/cli, desc: flags belong to cmd/mdmkp-highs }
        instances:
          list-mode: lax
          files: ["**/instances/**", "!$test"]
          allow:
            - github.com/mdmkphighs/mdmkp-highs/internal/textfile
          deny:
            - { pkg: github.com/mdmkphighs/mdmkp-highs, desc: instances lies below the rest }
        highsbridge:
          list-mode: lax
          files: ["**/highsbridge/**", "!$test"]
          allow:
            - github.com/mdmkphighs/mdmkp-highs/instances
          deny:
            - { pkg: github.com/mdmkphighs/mdmkp-highs, desc: the bridge knows only instances }
        below-the-solver:
          list-mode: lax
          files: ["**/separators/*.go", "**/internal/program/**", "**/internal/node/**", "**/internal/work/**", "**/internal/tableau/**", "!$test"]
          deny:
            - { pkg: github.com/mdmkphighs/mdmkp-highs/highsbridge, desc: this package builds without cgo }
            - { pkg: github.com/mdmkphighs/mdmkp-highs/solver, desc: the solver imports this package }
        solver:
          list-mode: lax
          files: ["**/solver/**", "!$test"]
          deny:
            - { pkg: github.com/mdmkphighs/mdmkp-highs/internal/job, desc: this package lies above the solver }
            - { pkg: github.com/mdmkphighs/mdmkp-highs/internal/modelfile, desc: this package lies above the solver }
            - { pkg: "github.com/mdmkphighs/mdmkp-highs/internal/text$", desc: this package lies above the solver }
            - { pkg: github.com/mdmkphighs/mdmkp-highs/internal/study, desc: this package lies above the solver }
            - { pkg: github.com/mdmkphighs/mdmkp-highs/internal/report, desc: this package lies above the solver }
            - { pkg: github.com/mdmkphighs/mdmkp-highs/internal/slurm, desc: this package lies above the solver }
            - { pkg: github.com/mdmkphighs/mdmkp-highs/internal/checkpoint, desc: this package lies above the solver }
  exclusions:
    presets: [std-error-handling]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
