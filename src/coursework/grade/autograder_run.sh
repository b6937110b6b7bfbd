#!/bin/bash
# Gradescope copies this to /autograder, beside the folders source, submission and results, and runs it.
set -euo pipefail
top=$(cd "$(dirname "$0")" && pwd)
[ -d "$top/source" ] || top=$(dirname "$top")
source=$top/source
marks=$(mktemp -d)
trap 'rm -rf "$marks"' EXIT

# The program brings its own loader and libraries, so the image's distribution does not matter.
[ -x "$source/lib/loader" ] || chmod +x "$source/lib/loader"
mapfile -t options < "$source/options.txt"
"$source/lib/loader" --library-path "$source/lib" "$source/lib/x3drender" \
  grade "$source/assignment.json" "$top/submission" -o "$marks" --python /usr/bin/python3 "${options[@]}"
mkdir -p "$top/results"
cp "$marks/results.json" "$top/results/results.json"
