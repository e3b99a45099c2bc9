#!/usr/bin/env bash
# Prints the version to build: $VERSION, else the tag of this commit, else the
# release in version.go with the commit's date and name, else that release alone.
set -euo pipefail
cd "$(dirname "$0")/.."

if [ -n "${VERSION:-}" ]; then
	echo "$VERSION"
elif [ -e .git ] && tag=$(git describe --tags --exact-match --match 'v[0-9]*' --dirty=+modified 2>/dev/null); then
	echo "${tag#v}"
else
	release=$(sed -n 's/^const release = "\(.*\)"$/\1/p' cmd/mdmkp-highs/version.go)
	if [ -e .git ] && commit=$(TZ=UTC git log -1 --date=format-local:%Y%m%d%H%M --format=%cd.%h 2>/dev/null); then
		git diff --quiet HEAD || commit+=.modified
		release+=+git$commit
	fi
	echo "$release"
fi
