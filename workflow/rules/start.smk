# Check the settings, freeze the code and plan the study.

import atexit
import json
import os
import sys
from contextlib import chdir
from pathlib import Path

# A cluster job reads the Snakefile again when it starts, perhaps after edits. This variable names
# the record of its run, from which it takes the settings and the frozen copy of the library.
RECORD = f"STABLEQUANT_RUN_{EARLIER_VARIABLES}"  # one for each use of us as a module
ROOT = Path(workflow.snakefile).resolve().parents[2]
if IS_JOB:
    FACTS = json.loads(Path(os.environ[RECORD]).read_bytes())
    ROOT = Path(FACTS["frozen"]).resolve()
sys.path.insert(0, str(ROOT / "scripts"))

from stablequant.runs import adoptable
from stablequant.runs.closing import closing
from stablequant.runs.config import load_config
from stablequant.runs.planning import from_files, plan_study, users_files, without_influence
from stablequant.runs.run import Run
from stablequant.study.cell import fingerprint

try:
    if IS_JOB:
        RUN = Run(Path(os.environ[RECORD]), FACTS)
        config.update(RUN.config)
    else:
        config.update(load_config(config, ROOT, *given_config()))
        folder = real_path(f"results/{config['study']}/")
        RUN = Run.begin(config, folder, ROOT, users_files(config))
        os.environ[RECORD] = str(RUN.record)
    PLAN = plan_study(RUN)
except ValueError as fault:
    sys.exit(str(fault))

# Commands find the frozen copy through a variable. Were its path in their text or their params,
# Snakemake would redo every shard after any edit.
FROZEN = f"STABLEQUANT_CODE_{fingerprint(str(RUN.folder))}"
os.environ[FROZEN] = str(RUN.frozen.absolute())


envvars:
    RECORD,


onstart:
    lift_rate_limit()
    shorten_console()
    for name in without_influence(RUN) if config["intervals"] else []:
        logger.warning(f"No intervals for {name}: its file has no influence(x, params).")
    if "adopt" not in sys.argv and (count := len(adoptable.batches(PLAN, RUN.folder))):
        logger.warning(
            f"Other code has already made shards for {count} of the batches to be computed. If the "
            "change was harmless, you can stop this run and ask for the target adopt."
        )


@atexit.register
def say_closing(run=RUN, plan=PLAN, workdir=Path.cwd()):
    """Unlike `onsuccess`, this is also called when there was nothing to do, and in a module."""
    if is_executing():
        with chdir(workdir):
            for line in closing(run, plan):
                print(line, file=sys.stderr)
