#!/usr/bin/env bash
# Builds artifacts/ground/chledge, and artifacts/<rid>/chledge-device and its .deb for each RID given (linux-x64 by default).
set -euo pipefail
cd "$(dirname "$0")/.."
source eng/packages.sh

rids=("${@:-linux-x64}")
for rid in "${rids[@]}"; do
    [[ $rid == linux-x64 || $rid == linux-arm64 ]] || { echo "error: '$rid' is neither linux-x64 nor linux-arm64." >&2; exit 2; }
done
host=linux-x64
[[ $(uname -m) != aarch64 ]] || host=linux-arm64

# A publish restores compilers that depend on the platform, so it keeps its own lock files and objects.
publish() {
    local project=$1 rid=$2 out=$3
    shift 3
    dotnet publish "src/$project" -c Release -r "$rid" -o "artifacts/$out" --artifacts-path "artifacts/build/$out" \
        -p:Publishing=true -p:DebugType=none -p:RunAnalyzers=false --verbosity quiet "$@"
}

publish Ground "$host" ground --no-self-contained -p:PublishReadyToRun=true
# The simulator needs only the device's library. Its launcher would hide the native program on a PATH.
rm -f artifacts/ground/chledge-device{,.deps.json,.runtimeconfig.json}
echo artifacts/ground/chledge

need clang zlib1g-dev
for rid in "${rids[@]}"; do
    cross=()
    if [[ $rid == linux-arm64 && $host != "$rid" ]]; then
        need gcc-aarch64-linux-gnu libc6-dev-arm64-cross
        cross=(-p:ObjCopyName=aarch64-linux-gnu-objcopy)
    fi
    publish Device "$rid" "$rid" -p:Native=true "${cross[@]}"
    echo "artifacts/$rid/chledge-device"
    if command -v dpkg-deb >/dev/null; then eng/deb.sh "$rid"; fi
done
