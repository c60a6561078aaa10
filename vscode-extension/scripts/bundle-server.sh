#!/usr/bin/env bash
# Puts the server and the pure-Python builds of its libraries into bundled/.
set -euo pipefail

pip=("$1" -m pip --quiet --disable-pip-version-check)
extension=$(cd "$(dirname "$0")/.." && pwd)
bundled=$extension/bundled
wheels=$(mktemp -d)
trap 'rm -rf "$wheels"' EXIT

"${pip[@]}" wheel --no-deps --wheel-dir "$wheels" "$extension/.."
rm -rf "$bundled"
"${pip[@]}" install --target "$bundled" --no-compile --only-binary=:all: \
  --platform any --implementation py --python-version 3.11 "$wheels"/*.whl
# These name folders of the machine that built the package.
rm -rf "${bundled:?}/bin" "$bundled"/*.dist-info/direct_url.json
