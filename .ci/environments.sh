#!/bin/bash
# Try the project in other environments than the .venv of `make`: in conda, on the newest Python
# that the pins serve, and with the lowest versions that pyproject.toml allows. Needs micromamba.
set -euo pipefail
cd "$(dirname "$0")/.."
unset CI  # only quick tests run here

oldest_python=$(sed -n 's/^OLDEST := //p' Makefile)
newest_python=$(sed -n 's/^NEWEST := //p' Makefile)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

create() {
    micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$@"
}

# Each trial runs in a copy of the checkout, as it is now, with no results.
enter_copy() {
    mkdir "$scratch/$1"
    git ls-files -z --cached --others --exclude-standard |
        tar --create --null --ignore-failed-read --files-from - |
        tar --extract --directory "$scratch/$1"
    cd "$scratch/$1"
}

try_conda() {
    create "$scratch/conda-env" --file environment.yml
    PATH="$scratch/conda-env/bin:$PATH"
    snakemake --cores 2
    stablequant compare config/reference results/paper
    stablequant fit config/data/us-macro.csv --column cpi --transform log-returns --plot fit.png
    pytest --quiet tests/test_packaging.py tests/runs/test_watch.py tests/runs/test_user_code.py
}

try_newest() {
    make PYTHON="$scratch/newest-env/bin/python" verify
    .venv/bin/pytest --quiet tests/runs/test_watch.py tests/study/test_workers.py \
        tests/test_pickles.py tests/test_time_order.py
}

try_lowest() {
    PATH="$scratch/lowest-env/bin:$PATH"
    python .ci/lowest.py >lowest.txt
    python -m pip install --quiet --no-compile --requirement lowest.txt
    python -m pip install --quiet --no-deps --no-build-isolation --editable .
    pytest --quiet --disable-warnings --numprocesses auto --dist worksteal --ignore tests/workflow
    snakemake --cores 2
    stablequant compare config/reference results/paper
}

create "$scratch/newest-env" "python=$newest_python"
create "$scratch/lowest-env" "python=$oldest_python" pip packaging

# Much of their time goes in waiting for downloads, so the trials run side by side.
declare -A trials
for name in conda newest lowest; do
    (enter_copy "$name"; "try_$name") >"$scratch/$name.log" 2>&1 &
    trials[$name]=$!
done

status=0
for name in conda newest lowest; do
    if wait "${trials[$name]}"; then
        echo "== $name: passed"
        tail -n 1 "$scratch/$name.log"
    else
        echo "== $name: FAILED"
        tail -n 200 "$scratch/$name.log"
        status=1
    fi
done
exit $status
