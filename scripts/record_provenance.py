"""Record what made the study's results."""

import platform

from stablequant import __version__
from stablequant.core.storage import write_json
from stablequant.study.job import job

with job() as (settings, (output,)):
    versions = {"python": platform.python_version(), "stablequant": __version__}
    write_json(output, settings | {"packages": versions | settings["packages"]})
