#!/usr/bin/env bash
# Packs the published artifacts/<rid>/chledge-device as artifacts/chledge-device_<version>_<arch>.deb.
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

rid=$1
arch=amd64
[[ $rid == linux-x64 ]] || arch=arm64
version=$(sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' Directory.Build.props)
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
chmod 755 "$root"

share=$root/usr/share/chledge-device
install -d "$root"/{DEBIAN,etc/chledge,usr/bin}
install -D -t "$root/usr/lib/chledge-device" "artifacts/$rid/chledge-device"
install -m 644 -t "$root/usr/lib/chledge-device" "artifacts/$rid/libSystem.IO.Ports.Native.so"
ln -s ../lib/chledge-device/chledge-device "$root/usr/bin/chledge-device"
install -D -m 644 -t "$root/usr/lib/systemd/system" hardware/systemd/*
install -D -m 644 eng/debian/sysusers.conf "$root/usr/lib/sysusers.d/chledge-device.conf"
install -D -m 644 eng/debian/tmpfiles.conf "$root/usr/lib/tmpfiles.d/chledge-device.conf"
install -D -m 644 -t "$share" hardware/*.md hardware/*.svg
install -D -m 644 -t "$share/examples" hardware/examples/*
install -D -m 644 -t "$share/slocum" hardware/slocum/*
install -t "$root/DEBIAN" eng/debian/{postinst,prerm,postrm}
sed "s/@VERSION@/$version/; s/@ARCH@/$arch/; s/@KILOBYTES@/$(du -sk "$root" | cut -f1)/" eng/debian/control >"$root/DEBIAN/control"

package=artifacts/chledge-device_${version}_$arch.deb
dpkg-deb --root-owner-group -Zgzip --build "$root" "$package" >/dev/null
echo "$package"
