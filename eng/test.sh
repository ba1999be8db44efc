#!/usr/bin/env bash
# Installs what is missing, checks formatting and analyzers, publishes the binaries and runs every test.
set -euo pipefail
cd "$(dirname "$0")/.."
source eng/packages.sh

mapfile -t packages < <(grep -v '^#' eng/debian-packages.txt)
need "${packages[@]}"

# The lock files name the trimmer of one SDK patch, so only CI insists on them.
locked=()
[[ ${CI:-} != true ]] || locked=(--locked-mode)
command -v npm >/dev/null || need npm
npm ci --ignore-scripts --silent
npm run --silent check
dotnet restore "${locked[@]}" --verbosity quiet
dotnet tool restore --verbosity quiet >/dev/null
dotnet csharpier check .
dotnet build -c Release --no-restore --verbosity quiet
eng/publish.sh linux-x64 linux-arm64

results=artifacts/test-results
rm -rf "$results"
status=0
dotnet test -c Release --no-build --logger trx --results-directory "$results" --blame-hang-timeout 10m --blame-hang-dump-type none || status=$?

count() { cat "$results"/*.trx | grep -c "<UnitTestResult .*outcome=\"$1\"" || true; }
echo "$(count NotExecuted) skipped"
echo "$(count Passed) passed, $(count Failed) failed"
exit "$status"
