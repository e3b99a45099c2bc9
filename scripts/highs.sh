#!/usr/bin/env bash
# Prints the prefix of a HiGHS 1.10 or later, getting one from Debian first if
# the machine has none. Everything else that it says goes to standard error.
#
#   HIGHS_PREFIX  use the HiGHS under this prefix, or install one there
#   --static      accept only a HiGHS that has libhighs.a (for packages)
set -euo pipefail

. "$(dirname "$0")/common.sh"
. "$scripts/highs-source.sh"

kinds=(a so dylib)
[ "${1:-}" = --static ] && kinds=(a)

# usable succeeds if the prefix holds a whole HiGHS that is new enough.
usable() {
	local config=$1/include/highs/HConfig.h major minor
	[ -f "$config" ] && [ -f "$1/include/highs/interfaces/highs_c_api.h" ] || return 1
	major=$(awk '$2 == "HIGHS_VERSION_MAJOR" {print $3}' "$config")
	minor=$(awk '$2 == "HIGHS_VERSION_MINOR" {print $3}' "$config")
	[ $((${major:-0} * 100 + ${minor:-0})) -ge 110 ] || return 1
	[ -n "$(highs_library "$1" "${kinds[@]}")" ]
}

# holds_library keeps us from overwriting somebody's older or shared HiGHS.
holds_library() { [ -n "$(highs_library "$1" a so dylib)" ]; }

report_if_found() {
	local prefix candidates=(/usr/local /usr /opt/homebrew ${CONDA_PREFIX:+"$CONDA_PREFIX"} "$cache/highs")
	[ -n "${HIGHS_PREFIX:-}" ] && candidates=("$HIGHS_PREFIX")
	for prefix in "${candidates[@]}"; do
		if usable "$prefix"; then
			echo "$prefix"
			exit 0
		fi
	done
}

# get_build_tools unpacks CMake and Ninja into the scratch folder if they are missing.
get_build_tools() {
	local missing=() package
	command -v cmake >/dev/null || missing+=(cmake)
	command -v ninja >/dev/null || missing+=(ninja-build)
	command -v xz >/dev/null || missing+=(xz-utils)
	[ ${#missing[@]} -eq 0 ] && return
	say "unpacking ${missing[*]} for this build only"
	private_apt install --download-only --reinstall --no-install-recommends -y "${missing[@]}"
	for package in "$work"/apt/cache/archives/*.deb; do dpkg-deb -x "$package" "$work/tools"; done
	export PATH=$work/tools/usr/bin:$PATH
	LD_LIBRARY_PATH=$work/tools/usr/lib/$(c++ -print-multiarch)${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
	export LD_LIBRARY_PATH
}

build() {
	{
		cmake -S "$work/src" -B "$work/build" -G Ninja -DCMAKE_BUILD_TYPE=Release \
			-DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
			-DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF -DBUILD_EXAMPLES=OFF -DZLIB=OFF &&
			cmake --build "$work/build" --parallel "$(nproc)" &&
			DESTDIR=$work/stage cmake --install "$work/build"
	} >"$work/build.log" 2>&1 || {
		tail -n 20 "$work/build.log" >&2
		give_up "the build failed"
	}
	mkdir -p "$work/stage$prefix/share/doc/highs"
	source_notices >"$work/stage$prefix/share/doc/highs/NOTICES"
}

# publish copies the staged files to the prefix. The library goes last and by a
# rename, so an interrupted copy never looks usable.
publish() {
	mv "$work/stage$prefix/lib/libhighs.a" "$work/libhighs.a"
	mkdir -p "$prefix/lib"
	cp -R "$work/stage$prefix/." "$prefix/"
	cp "$work/libhighs.a" "$prefix/lib/libhighs.a.part"
	mv "$prefix/lib/libhighs.a.part" "$prefix/lib/libhighs.a"
}

[[ ${HIGHS_PREFIX:-/} == /* ]] || HIGHS_PREFIX=$PWD/$HIGHS_PREFIX
report_if_found
command -v apt-get >/dev/null || give_up "no HiGHS found, and it can be fetched only on Debian"
mkdir -p "$cache"
exec 9>"$cache/highs.lock"
flock -n 9 || { say "waiting for another build of HiGHS"; flock 9; }
report_if_found

need c++:g++
prefix=${HIGHS_PREFIX:-$cache/highs}
if [ -z "${HIGHS_PREFIX:-}" ] && [ -w /usr/local/lib ] && [ -w /usr/local/include ] && [ -w /usr/local/bin ] &&
	! holds_library /usr/local; then
	prefix=/usr/local
fi
holds_library "$prefix" && die "$prefix holds a HiGHS that will not do; remove it, or set HIGHS_PREFIX to another folder"
work=$cache/highs-build
rm -rf "$work"
mkdir -p "$work"
trap 'rm -rf "$work"' EXIT

say "building HiGHS from Debian 13's source package into $prefix"
say "this happens once and takes about four minutes on two cores"
prepare_apt
get_build_tools
fetch_source
build
publish
say "installed after $SECONDS seconds"
echo "$prefix"
