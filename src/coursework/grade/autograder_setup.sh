#!/bin/bash
# Gradescope runs this once, to build the image. Add any other library that the students may use.
set -euo pipefail
missing=()
for package in python3 python3-numpy python3-pil python3-matplotlib python3-scipy fonts-dejavu-core; do
  dpkg-query -W -f '${Status}' "$package" 2> /dev/null | grep -q 'ok installed' || missing+=("$package")
done
if [ ${#missing[@]} -gt 0 ]; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
fi
