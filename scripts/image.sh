#!/usr/bin/env bash
# Builds docker/Dockerfile with the first of docker, podman and buildah that works.
# Arguments go to the engine's build command.
#
#   ENGINE                the program to build with
#   IMAGE                 the image's name (mdmkp-highs)
#   GO_IMAGE, BASE_IMAGE  replace the Dockerfile's base images
set -euo pipefail
. "$(dirname "$0")/common.sh"
cd "$scripts/.."

working_engine() {
	local engine
	for engine in docker podman buildah; do
		if "$engine" info >/dev/null 2>&1; then
			echo "$engine"
			return
		fi
	done
	die "no engine works: start docker, or install podman or buildah"
}

engine=${ENGINE:-$(working_engine)}
"$engine" build --file docker/Dockerfile --tag "${IMAGE:-mdmkp-highs}" --build-arg "VERSION=$("$scripts/version.sh")" \
	${GO_IMAGE:+--build-arg "GO_IMAGE=$GO_IMAGE"} ${BASE_IMAGE:+--build-arg "BASE_IMAGE=$BASE_IMAGE"} "$@" .
