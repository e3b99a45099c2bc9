#!/usr/bin/env bash
# Runs a command with cgo pointed at the HiGHS that highs.sh finds or builds.
#
#   scripts/with-highs.sh go test ./solver
set -euo pipefail
. "$(dirname "$0")/common.sh"

command -v go >/dev/null || die "please install Go, in the version that go.mod names or a later one"
need "$(go env CXX | cut -d' ' -f1):g++"
prefix=$("$scripts/highs.sh")
library=$(highs_library "$prefix" so dylib a) # the linker's order of preference

compile='' link=''
# Where highsbridge's own flags are enough, make shares its build cache with plain go commands.
if [ "$prefix" != /usr/local ]; then
	compile="'-I$prefix/include/highs'"
	link="'-L${library%/*}'"
fi
if [[ $library != *.a ]]; then
	[ "$prefix" = /usr ] || link+=" '-Wl,-rpath,${library%/*}'"
elif grep -q '^#define ZLIB_FOUND' "$prefix/include/highs/HConfig.h"; then
	link+=" -lhighs -lz"
fi

CGO_CFLAGS="${compile:+$compile }$(go env CGO_CFLAGS)"
CGO_LDFLAGS="${link:+$link }$(go env CGO_LDFLAGS)"
export CGO_ENABLED=1 CGO_CFLAGS CGO_LDFLAGS
exec "$@"
