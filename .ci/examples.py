"""What the checks of the examples share: building one, and running it on many files."""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def build(name):
    """The path of an example's program, built for release."""
    # Cargo builds the libraries of all tests too, and none of those needs to be fast.
    unoptimised = ["--config", 'profile.release.package."*".opt-level=0']
    subprocess.run(["cargo", "build", "--quiet", "--release", "--example", name, *unoptimised], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/examples" / name


def refusals(example, files):
    """The first error for each of `files` that the example refuses. It must print one line for each of the others."""
    run = subprocess.run([example, *files], capture_output=True, encoding="utf-8", errors="replace")
    known = {str(file): file for file in files}
    lines = re.finditer(r"(?m)^(/[^:\n]*):.*", run.stderr)
    errors = {known[line[1]]: line[0] for line in reversed(list(lines)) if line[1] in known}
    if run.returncode != bool(errors) or len(errors) + run.stdout.count("\n") != len(files):
        sys.exit(f"the example ended with {run.returncode}: {run.stderr[-2000:]}")
    return errors
