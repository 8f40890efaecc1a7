"""Read what `snakemake --lint` printed, and fail on any lint but those that we accept.

A fingerprint covers the packages that Snakemake runs with, so a job must use the same Python, and
no conda environment of its own. The paths of that Python and of the frozen code come from `sys` and
`os`, since as params they would make Snakemake redo every shard whenever they changed.
"""

import re
import sys

ACCEPTED = r"Specify a conda environment|Shell command directly uses variable (sys|os) "

text = sys.stdin.read()
lints = re.findall(r"^ {4}\* (.*)", text, re.MULTILINE)
if not lints or not all(re.match(ACCEPTED, lint) for lint in lints):
    sys.exit(text)
