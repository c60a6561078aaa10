#!/usr/bin/env bash
# Installs the committed project outside the checkout, from a wheel and from a git URL, and uses both.
set -euo pipefail
python=${1:?usage: run.sh PYTHON}
checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$python" -m pip wheel --quiet --disable-pip-version-check --no-deps -w "$scratch" "$checkout"
"$python" -m venv "$scratch/environment"
bin=$scratch/environment/bin
cd "$scratch"
printf 's ---> [W], {member(W, [hello])}, nothing_defines_me.\ns ---> [hello].\n' > g.mg

message() { printf 'Content-Length: %d\r\n\r\n%s' "${#1}" "$1"; }

for source in "$scratch"/*.whl "git+file://$checkout"; do
  "$bin/pip" install --quiet --disable-pip-version-check "$source"
  "$bin/grammarlang" parse g.mg hello 2>/dev/null | grep -F '[hello]' >/dev/null
  ("$bin/grammarlang" check g.mg || true) | grep undefined-category >/dev/null
  {
    message '{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"processId":null,"capabilities":{}}}'
    message '{"jsonrpc":"2.0","id":2,"method":"shutdown"}'
    message '{"jsonrpc":"2.0","method":"exit"}'
  } | "$bin/grammarlang-server" --stdio | grep grammarlang.parseSentence >/dev/null
  if "$bin/python" -c 'import server' 2>/dev/null; then
    echo "The package installs a top-level module named server." >&2
    exit 1
  fi
  "$bin/pip" uninstall --quiet --disable-pip-version-check --yes grammarlang
  echo "Both executables work when installed from ${source##*/}"
done
