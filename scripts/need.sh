#!/usr/bin/env bash
# Makes sure that programs are there, installing their Debian packages if we are root.
#
#   scripts/need.sh cbc:coinor-cbc glpsol:glpk-utils
set -euo pipefail
. "$(dirname "$0")/common.sh"
need "$@"
