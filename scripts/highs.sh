#!/usr/bin/env bash
# Prints the prefix of a HiGHS 1.10 or later, getting one from Debian first if
# the machine has none. Everything else that it says goes to standard error.
#
#   HIGHS_PREFIX  use the HiGHS under this prefix, or install one there
#   --static      accept only a HiGHS that has libhighs.a (for packages)
set -euo pipefail

cache=${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/mdmkp-highs
need_static=false
[ "${1:-}" = --static ] && need_static=true

say() { printf 'highs: %s\n' "$*" >&2; }

give_up() {
	say "$1"
	say "install HiGHS 1.10 or later with its C headers (Debian 13: libhighs-dev; Homebrew and"
	say "conda-forge: highs) and a C++ compiler, then set HIGHS_PREFIX if it is in an unusual place"
	exit 1
}

# usable succeeds if the prefix holds a whole HiGHS that is new enough.
usable() {
	local config=$1/include/highs/HConfig.h major minor library
	[ -f "$config" ] && [ -f "$1/include/highs/interfaces/highs_c_api.h" ] || return 1
	major=$(awk '$2 == "HIGHS_VERSION_MAJOR" {print $3}' "$config")
	minor=$(awk '$2 == "HIGHS_VERSION_MINOR" {print $3}' "$config")
	[ $((${major:-0} * 100 + ${minor:-0})) -ge 110 ] || return 1
	for library in "$1"/lib{,64,/*-linux-gnu}/libhighs.{a,so,dylib}; do
		[ -f "$library" ] || continue
		if ! $need_static || [[ $library == *.a ]]; then return 0; fi
	done
	return 1
}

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

# private_apt runs apt-get on lists and a cache of our own, so it needs no root
# and leaves the machine's apt state alone.
private_apt() {
	apt-get -qq -o Dir::Etc::sourcelist="$work/apt/sources.list" -o Dir::Etc::sourceparts="$work/apt/parts" \
		-o Dir::State::lists="$work/apt/lists" -o Dir::Cache="$work/apt/cache" \
		-o Debug::NoLocking=1 -o APT::Sandbox::User="$(id -un)" "$@" >&2
}

# debian_mirror reads the address of the Debian archive from the machine's sources.
debian_mirror() {
	# shellcheck disable=SC2016 # the placeholders are apt's
	apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' |
		awk '$2 ~ /^(bullseye|bookworm|trixie|forky|sid|(old)*stable|testing|unstable)$/ && $3 == "main" && !seen++ {print $1, $2}'
}

prepare_apt() {
	local keyring=/usr/share/keyrings/debian-archive-keyring.gpg mirror suite
	read -r mirror suite < <(debian_mirror) || give_up "this machine's apt sources name no Debian archive"
	[ -f "$keyring" ] || give_up "$keyring is missing (package debian-archive-keyring)"
	mkdir -p "$work"/apt/{parts,lists/partial,cache/archives/partial}
	printf 'deb [signed-by=%s] %s %s main\ndeb-src [signed-by=%s] %s trixie main\n' \
		"$keyring" "$mirror" "$suite" "$keyring" "$mirror" >"$work/apt/sources.list"
	private_apt update || give_up "cannot read Debian's package lists"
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
	(cd "$work" && private_apt source --tar-only --download-only highs) || give_up "cannot download Debian's HiGHS source"
	mkdir "$work/src"
	tar -xf "$work"/highs_*.orig.tar.* -C "$work/src" --strip-components=1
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
	cp "$work/src/LICENSE.txt" "$work/stage$prefix/share/doc/highs/"
}

# publish copies the staged files to the prefix. The library goes last and by a
# rename, so an interrupted copy never looks usable.
publish() {
	mv "$work/stage$prefix/lib/libhighs.a" "$work/libhighs.a"
	mkdir -p "$prefix/lib"
	rm -f "$prefix/lib/libhighs.a"
	cp -R "$work/stage$prefix/." "$prefix/"
	cp "$work/libhighs.a" "$prefix/lib/libhighs.a.part"
	mv "$prefix/lib/libhighs.a.part" "$prefix/lib/libhighs.a"
}

report_if_found
command -v apt-get >/dev/null || give_up "no HiGHS found, and it can be fetched only on Debian"
mkdir -p "$cache"
exec 9>"$cache/highs.lock"
flock -n 9 || { say "waiting for another build of HiGHS"; flock 9; }
report_if_found

if ! command -v c++ >/dev/null; then
	[ "$(id -u)" = 0 ] || give_up "no C++ compiler (Debian: apt-get install g++)"
	say "installing g++ (about a minute)"
	{ apt-get -qq update && DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends g++; } >&2
fi

prefix=${HIGHS_PREFIX:-$cache/highs}
if [ -z "${HIGHS_PREFIX:-}" ] && [ -w /usr/local/lib ] && [ -w /usr/local/include ] && [ -w /usr/local/bin ]; then
	prefix=/usr/local
fi
work=$cache/highs-build
rm -rf "$work"
mkdir -p "$work"
trap 'rm -rf "$work"' EXIT

say "building HiGHS from Debian 13's source package into $prefix"
say "this happens once and takes about four minutes on two cores"
prepare_apt
get_build_tools
build
publish
say "installed after $SECONDS seconds"
echo "$prefix"
