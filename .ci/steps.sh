# The steps of .ci/run, and what each needs.
shared=../shared
python=target/venv/bin/python
builders=target/builders/bin/python
# The wheel's, which is the one release build.
binary=target/venv/bin/glyphfair
export PYTHONDONTWRITEBYTECODE=1 PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1

QUICK=(tests lints doc)
# In the order in which they start.
ALL=(wheel tests programs builders lints doc installs)
[ ! -d $shared ] || ALL+=(scorecard corpus families)
ALL+=(browser python firefox variable packing saving workflows builds)
declare -A NEEDS=(
    [wheel]=venv [lints]=venv [python]=wheel [installs]="tests wheel" [workflows]="wheel programs"
    [builds]="wheel builders" [families]="wheel builders"
)
for step in browser firefox variable packing saving scorecard corpus; do NEEDS[$step]="wheel programs"; done

install() {
    local as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    # Two steps may install at once.
    flock target/apt.lock $as_root sh -c "apt-get update -qq &&
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $*"
}

step_venv() {
    [ -x $python ] || python3 -m venv target/venv
    $python -m pip install -r .ci/requirements.txt
    [ ! -d $shared ] || $python -m pip install -r $shared/tools/requirements.txt
}

step_programs() {
    for program in chromium chromium-headless-shell ots-sanitize firefox-esr strace jq; do
        command -v $program || install chromium chromium-headless-shell opentype-sanitizer fonts-dejavu-core firefox-esr strace jq
    done
    # Debian has neither of these.
    [ -x target/conda/bin/actionlint ] || micromamba create --yes --quiet --prefix "$PWD/target/conda" \
        --override-channels --channel conda-forge geckodriver actionlint
}

# gftools pins versions of its own, so it gets its own environment.
step_builders() {
    [ -x $builders ] || python3 -m venv target/builders
    $builders -m pip install --only-binary fontc -r .ci/requirements-builds.txt
}

# The README's command.
step_tests() {
    cargo test --locked
    target/debug/examples/review testdata/Sample.ufo target/Reviewed.ufo
    target/debug/examples/masters
}

step_lints() {
    command -v npx || install npm
    cargo clippy --version && cargo fmt --version || rustup component add clippy rustfmt
    cargo fmt --all --check
    rustfmt --check --edition 2024 .fuzz/fuzz_targets/*.rs
    $python .ci/circles.py src python/src
    $python -m ruff check .
    npx --yes oxlint@1.98.0 --deny-warnings src
    npx --yes --package typescript@5.9.3 tsc --project .ci/tsconfig.json
    mypy() { $python -m mypy --cache-dir target/mypy --disallow-untyped-defs --ignore-missing-imports "$@"; }
    mypy python/glyphfair examples/*.py .ci/*.py benches/*.py testdata/build
    mypy .ci/browser/*.py
    mypy docs/pictures/*.py
    PYO3_PYTHON=$PWD/$python cargo clippy --locked --workspace --all-targets -- -D warnings
    cargo clippy --locked --no-default-features -- -D warnings
    # One kurbo, one read-fonts, and no C compiler.
    crates=$(cargo tree --locked --edges normal,build --prefix none | cut -d' ' -f1,2 | sort -u)
    [ "$(grep -cE '^(kurbo|read-fonts|cc) ' <<<"$crates")" = 2 ]
}

step_doc() {
    RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps
}

# Built from the source archive. Linking it as a release is linked would take three minutes more.
step_wheel() {
    rm -rf target/dist
    CARGO_PROFILE_RELEASE_LTO=off CARGO_TARGET_DIR=$PWD/target $python -m build --outdir target/dist
    $python -m pip install --force-reinstall target/dist/*-abi3-*.whl
}

step_python() {
    $python -m pytest --quiet -p no:cacheprovider python/tests
    $python examples/smooth_ufo.py testdata/Sample.ufo target/Smooth.ufo
}

# Each way to install smooths a font outside the checkout.
step_installs() {
    outside=$(mktemp -d)
    trap 'rm -rf "$outside"' EXIT
    cargo package --locked --quiet --no-verify --allow-dirty
    tar -xzf target/package/glyphfair-*.crate -C "$outside"
    quickly=(--locked --quiet --debug --target-dir "$PWD/target"
        --config profile.dev.package.glyphfair.opt-level=0 --config profile.dev.package.glyphfair.incremental=false)
    cargo install "${quickly[@]}" --root "$outside/crate" --path "$outside"/glyphfair-*
    cargo install "${quickly[@]}" --root "$outside/git" --git "file://$PWD" --rev "$(git rev-parse HEAD)"
    for installed in "$PWD/$binary" "$outside"/{crate,git}/bin/glyphfair; do
        cp testdata/Sample.otf "$outside/Font.otf"
        (cd "$outside" && "$installed" smooth Font.otf --in-place --quiet && "$installed" smooth Font.otf --check --quiet)
        if cmp --silent testdata/Sample.otf "$outside/Font.otf"; then exit 1; fi
    done
}

# The proof page, web fonts and the studio, in Chromium.
step_browser() {
    $python .ci/browser $binary
}

step_firefox() {
    $python .ci/browser/firefox.py $binary target/conda/bin/geckodriver
}

# Variable fonts, in three renderers.
step_variable() {
    $python .ci/variable.py $binary testdata/SampleVariable.{ttf,otf}
}

# Subroutines, in fontTools, FreeType and ots-sanitize.
step_packing() {
    $python .ci/packing.py $binary testdata/Sample{.otf,CID.otf,Variable.otf,.ttf} testdata/odd/*.otf
}

# Saves that are stopped at each system call, and runs that overlap.
step_saving() {
    # Thousands of small projects are made, and a disk would take longer than the trials.
    [ ! -w /dev/shm ] || export TMPDIR=/dev/shm
    $python .ci/saving.py $binary
}

step_workflows() {
    target/conda/bin/actionlint .github/workflows/*.yml
    $python .ci/workflows.py target/conda/bin/actionlint $binary
}

# The manual's builds.
step_builds() {
    $builders -m pip install --force-reinstall target/dist/*-abi3-*.whl
    $builders .ci/builds.py $binary
}

# Real families still build once they are tidied.
step_families() {
    $builders .ci/families.py $binary
}

step_scorecard() {
    $python $shared/tools/scorecard.py $binary \
        smooth check methods binaries families shape kinks variable gentle fair tidy packed typeface seeded truetype
}

# What the scorecard does not ask of real fonts.
step_corpus() {
    # The specifications' UFOs come through whole.
    rm -rf target/spec
    $binary smooth $shared/corpus/spec -o target/spec --quiet
    for ufo in "$shared"/corpus/spec/*/*.ufo; do
        diff --recursive --ignore-matching-lines='<point ' "$ufo" "target/spec/${ufo#"$shared"/corpus/spec/}"
    done
    $python .ci/packing.py $binary $shared/corpus/binary/{fanwood,cjk-radicals,source-sans}/*.otf
    # Variable fonts with many inferred deltas need no second run.
    for font in "$shared"/corpus/binary/{fredoka,recursive}/*.woff2; do
        $binary smooth "$font" -o target/Many.woff2 --force --quiet
        $binary smooth target/Many.woff2 --check --quiet
    done
    # A variable font with two axes.
    $python .ci/variable.py $binary $shared/corpus/glyphs/lexend/Lexend.glyphs
}
