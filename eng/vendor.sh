#!/usr/bin/env bash
# Copies the libraries that package.json pins, with their licences, into the station's page. Run it after changing a version.
set -euo pipefail
cd "$(dirname "$0")/.."
npm ci --ignore-scripts --silent

vendor=src/Ground/Station/Web/Page/vendor
rm -rf "$vendor"
mkdir -p "$vendor"/{leaflet,uplot,coast,inter}
cp node_modules/leaflet/{LICENSE,dist/leaflet.css} "$vendor/leaflet"
grep -v '^//# sourceMappingURL' node_modules/leaflet/dist/leaflet.js >"$vendor/leaflet/leaflet.js"
cp node_modules/uplot/{LICENSE,dist/uPlot.iife.min.js,dist/uPlot.min.css} "$vendor/uplot"
cp node_modules/@fontsource-variable/inter/{LICENSE,files/inter-latin-wght-normal.woff2} "$vendor/inter"
cp node_modules/world-atlas/LICENSE "$vendor/coast"
node eng/coast.js <node_modules/world-atlas/land-10m.json | gzip -9 --no-name >"$vendor/coast/land-10m.bin.gz"
