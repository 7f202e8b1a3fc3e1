#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")"
[ -d source ] || cd ..
PYTHONPATH="$PWD/source${PYTHONPATH:+:$PYTHONPATH}" source/venv/bin/python -P -m autograder.grading.gradescope "$PWD"
