# shellcheck shell=bash disable=SC2154 # the caller sets work
# Fetches HiGHS's source from Debian 13 into the scratch folder $work, on any
# Debian and without root. Source it after common.sh.

give_up() {
	say "$1"
	say "install HiGHS 1.10 or later with its C headers (Debian 13: libhighs-dev; Homebrew and"
	say "conda-forge: highs) and a C++ compiler, then set HIGHS_PREFIX if it is in an unusual place"
	exit 1
}

# private_apt runs apt-get on lists and a cache of our own, so it needs no root
# and leaves the machine's apt state alone.
private_apt() {
	apt-get -qq -o Dir::Etc::sourcelist="$work/apt/sources.list" -o Dir::Etc::sourceparts="$work/apt/parts" \
		-o Dir::State::lists="$work/apt/lists" -o Dir::Cache="$work/apt/cache" \
		-o Debug::NoLocking=1 -o APT::Sandbox::User="$(id -un)" "$@" >&2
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

# fetch_source leaves the source in $work/src.
fetch_source() {
	(cd "$work" && private_apt source --tar-only --download-only highs) || give_up "cannot download Debian's HiGHS source"
	mkdir "$work/src"
	tar -xf "$work"/highs_*.orig.tar.* -C "$work/src" --strip-components=1 --no-same-owner
}

# source_notices prints the licences of HiGHS and of the code that it bundles.
source_notices() {
	local file
	while read -r file; do
		notice "HiGHS: $file" "$work/src/$file"
	done < <(cd "$work/src" && find LICENSE.txt extern -type f -iname 'licen[sc]e*' | LC_ALL=C sort)
}
