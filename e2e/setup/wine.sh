#!/usr/bin/env bash
# On Debian, lays out what the Windows tests need in the test cache. It installs nothing, and the folder cannot be moved.
#
#   bin/wine, bin/wineserver   Debian 13's Wine. Both need WINEPREFIX, a scratch folder
#   bin/cc                     Debian 13's MinGW-w64 gcc
#   node/node.exe              conda-forge's Node for Windows, fetched by micromamba
set -euo pipefail

out=$(realpath -m "${XDG_CACHE_HOME:-$HOME/.cache}/haft-windows-runtime")
root=$out/debian
libs=$root/usr/lib/x86_64-linux-gnu
loader=$libs/ld-linux-x86-64.so.2

has_wine() { [ -e "$out/bin/wine" ]; }
has_cc() { [ -e "$out/bin/cc" ]; }
has_wine && has_cc && exit

mkdir -p "$out/bin"
exec 9>"$out/.lock"
flock 9
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

uri=$(awk '$1 == "URIs:" { print $2; exit }' /etc/apt/sources.list.d/debian.sources)
mkdir -p "$work"/{lists/partial,cache/archives/partial}
: >"$work/status"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $uri trixie main" >"$work/sources.list"
apt=(apt-get -qq -o Dir::Etc::sourcelist="$work/sources.list" -o Dir::Etc::sourceparts=-
  -o Dir::State::lists="$work/lists" -o Dir::State::status="$work/status" -o Dir::Cache="$work/cache"
  -o Debug::NoLocking=1 -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)")
"${apt[@]}" update >&2

# Unpacks the named packages alone: Wine's other dependencies are for sound, video and windows.
unpack() {
  (cd "$work" && "${apt[@]}" download "$@" >&2)
  for deb in "$work"/*.deb; do dpkg-deb --extract "$deb" "$root" && rm "$deb"; done
}

# Makes programs load Debian 13's libraries. A wrapper would not do, since Wine finds its parts from its own path.
rehome() {
  for program; do
    "$loader" --library-path "$libs" "$root/usr/bin/patchelf" --set-interpreter "$loader" --force-rpath --set-rpath "$libs" "$program"
  done
}

# As libwine's install script does: Wine loads from its own folder only what carries its mark.
add_zlib() {
  cp "$root/usr/x86_64-w64-mingw32/lib/zlib1.dll" "$work/"
  printf 'Wine builtin DLL' | dd of="$work/zlib1.dll" bs=32 seek=2 conv=notrunc,sync status=none
  mv "$work/zlib1.dll" "$libs/wine/x86_64-windows/"
}

lay_out_wine() {
  rm -rf "$root" "$out/node" "$out/bin/cc"
  unpack wine wine64 libwine libz-mingw-w64 libc6 libgcc-s1 libstdc++6 libunwind8 liblzma5 patchelf
  rehome "$root"/usr/lib/wine/{wine64,wineserver64}
  add_zlib
  ln -sf wineserver64 "$root/usr/lib/wine/wineserver"
  # Away from /usr, the server looks for its code pages one folder too deep.
  ln -s . "$root/usr/share/wine/wine"
  micromamba create --yes --quiet --root-prefix "$work/mamba" --prefix "$work/node" --always-copy \
    --platform win-64 --override-channels --channel conda-forge nodejs=22 >&2
  mv "$work/node" "$out/node"

  for tool in wineserver wine; do
    cat >"$work/$tool" <<SH
#!/bin/sh
: "\${WINEPREFIX:?must name a scratch folder}"
lib=\${0%/*}/../debian/usr/lib/wine
# Without the overrides Wine would download Mono and Gecko. The locale decides how it reads names and arguments.
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' WINEDEBUG=\${WINEDEBUG:--all} LC_ALL=C.UTF-8
unset DISPLAY WAYLAND_DISPLAY
exec "\$lib/${tool}64" "\$@"
SH
    install -m 755 "$work/$tool" "$out/bin/"
  done
}

lay_out_cc() {
  unpack gcc-mingw-w64-x86-64-win32{,-runtime} binutils-mingw-w64-x86-64 mingw-w64-{common,x86-64-dev} \
    libisl23 libmpfr6 libmpc3 libgmp10 libzstd1 zlib1g
  # patchelf breaks cc1, so each part gets a script that starts it on Debian 13's libraries.
  local part
  for part in "$root"/usr/bin/x86_64-w64-mingw32-{gcc-win32,as,ld} "$root"/usr/lib/gcc/x86_64-w64-mingw32/*/{cc1,collect2}; do
    part=$(realpath "$part")
    mv "$part" "$part.elf"
    printf '#!/bin/sh\nexec "%s" --library-path "%s" "%s.elf" "$@"\n' "$loader" "$libs" "$part" >"$part"
    chmod +x "$part"
  done
  printf '#!/bin/sh\nexec "%s" -fno-use-linker-plugin "$@"\n' "$root/usr/bin/x86_64-w64-mingw32-gcc-win32" >"$work/cc"
  install -m 755 "$work/cc" "$out/bin/cc"
}

has_wine || lay_out_wine
has_cc || lay_out_cc
