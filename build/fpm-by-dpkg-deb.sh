#!/usr/bin/env bash
# Takes the arguments that electron-builder gives fpm, and builds the deb with dpkg-deb. That spares downloading fpm.
set -euo pipefail
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
mkdir "$root/DEBIAN"
depends= recommends=

field() { printf '%s: %s\n' "$1" "$2" >>"$root/DEBIAN/control"; }

while [ $# -gt 0 ]; do
  case $1 in
    --force) shift; continue ;;
    -d) depends+=${depends:+, }$2 ;;
    --deb-recommends) recommends+=${recommends:+, }$2 ;;
    --name) field Package "$2" ;;
    --version | --architecture | --maintainer | --description) name=${1#--}; field "${name^}" "$2" ;;
    --url) field Homepage "$2" ;;
    --category) field Section "$2" ;;
    --deb-priority) field Priority "$2" ;;
    --after-install) install -m 755 "$2" "$root/DEBIAN/postinst" ;;
    --after-remove) install -m 755 "$2" "$root/DEBIAN/postrm" ;;
    --package) package=$2 ;;
    -*) ;;
    # SOURCE=DESTINATION
    *) mkdir -p "$(dirname "$root${1##*=}")"; cp -aT "${1%=*}" "$root${1##*=}"; shift; continue ;;
  esac
  shift 2
done
field Depends "$depends"
[ -z "$recommends" ] || field Recommends "$recommends"
field Installed-Size "$(du -sk --apparent-size "$root" | cut -f1)"
chmod -R u+rwX,go+rX,go-w "$root"
dpkg-deb --root-owner-group -Zxz -z1 --build "$root" "$package"
