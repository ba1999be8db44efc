#!/usr/bin/env bash
# Runs each mutation test on new random inputs for SECONDS (60 by default). FILTER narrows them by name.
# An input that crashes, hangs or exhausts a parser is saved under artifacts/fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."
CHLEDGE_FUZZ_SECONDS=${1:-60} dotnet test -c Release --filter "FullyQualifiedName~mutat&FullyQualifiedName~${2:-ChlEdge}"
