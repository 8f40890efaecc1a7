# Check the configuration, freeze the code and plan the study. This sets RUN and PLAN, and says
# what happens before the first job and after the last.

import atexit
import json
import os
import sys
from contextlib import chdir
from pathlib import Path

# A cluster job reads the Snakefile again when it starts, perhaps after edits. This variable names
# the record of its run, from which it takes the configuration and the frozen copy of the library.
RECORD_VARIABLE = f"STABLEQUANT_RUN_{EARLIER_VARIABLES}"  # one for each use of us as a module
ROOT = Path(workflow.snakefile).resolve().parents[2]
if IS_JOB:
    RECORD_FILE = Path(os.environ[RECORD_VARIABLE])
    ROOT = Path(json.loads(RECORD_FILE.read_bytes())["frozen"]).resolve()
sys.path.insert(0, str(ROOT / "scripts"))

from stablequant.runs.adoptable import adoptable_batches
from stablequant.runs.clock import redate_future_files
from stablequant.runs.closing import closing
from stablequant.runs.config import load_config
from stablequant.runs.outdated import outdate_pooled
from stablequant.runs.planning import from_files, plan_study, users_files, without_influence
from stablequant.runs.record import Record
from stablequant.runs.run import Run
from stablequant.study.cell import fingerprint

try:
    if IS_JOB:
        RUN = Run(RECORD_FILE, Record.read(RECORD_FILE))
        config.update(RUN.config)
    else:
        config.update(load_config(config, ROOT, *given_config()))
        RUN = Run.begin(config, real_path(f"results/{config['study']}/"), ROOT, users_files(config))
        os.environ[RECORD_VARIABLE] = str(RUN.record_file)
        redate_future_files(RUN.folder, now=RUN.record_file.stat().st_mtime_ns)
    PLAN = plan_study(RUN)
except ValueError as fault:
    sys.exit(str(fault))

# Commands find the frozen copy through a variable. Were its path in their text or their params,
# Snakemake would redo every shard after any edit.
FROZEN_VARIABLE = f"STABLEQUANT_CODE_{fingerprint(str(RUN.folder))}"
os.environ[FROZEN_VARIABLE] = str(RUN.frozen.absolute())


envvars:
    RECORD_VARIABLE,


onstart:
    refuse_partial_arrays()
    lift_rate_limit()
    shorten_console()
    for name in without_influence(RUN) if config["intervals"] else []:
        logger.warning(f"No intervals for {name}: its file has no influence(x, params).")
    to_make = files_to_make()
    if is_executing() and any(RUN.folder / name in to_make for name in PLAN.files()):
        outdate_pooled(RUN, PLAN)  # now, in case the run is killed
    offer_adoption(to_make)


def offer_adoption(to_make):
    """Say so if this run is about to compute shards that other code has made."""
    spared = [
        name
        for name in adoptable_batches(PLAN, RUN.folder)
        if any(RUN.folder / file in to_make for file in PLAN.files_of(name))
    ]
    if spared:
        logger.warning(
            f"Other code has already made shards for {len(spared)} of the batches to be computed. "
            "If the change was harmless, you can stop this run and ask for the target adopt."
        )


@atexit.register
def say_closing(run=RUN, plan=PLAN, workdir=Path.cwd()):
    """Unlike `onsuccess`, this is also called when there was nothing to do, and in a module."""
    try:
        if is_executing() and not IS_JOB:
            with chdir(workdir):
                for line in closing(run, plan, succeeded=not jobs_to_do()):
                    print(line, file=sys.stderr, flush=True)
    except (Exception, SystemExit) as fault:  # which Python would pass over, and exit with 0
        print(f"The run could not give its account: {fault}", file=sys.stderr, flush=True)
        sys.stdout.flush()
        os._exit(1)
