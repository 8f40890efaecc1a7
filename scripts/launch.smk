# Begin the run, and launch its jobs. Including a file makes its folder importable. This one sits
# beside the library, so the rules use the checkout's copy of it, installed or not.

import sys
from functools import cache

import snakemake

DEPLOYMENT = {method.name for method in workflow.deployment_settings.deployment_method}
if "CONDA" in DEPLOYMENT and workflow.is_main_process and workflow.modifier.is_main_snakefile():
    sys.exit(
        "--sdm conda is refused. Jobs are planned, named and recorded by the packages that "
        "Snakemake itself runs with, so they must run with the same ones. "
        f"Create the environment from {ROOT}/environment.yml, and run Snakemake in it."
    )

from stablequant.study.config import load_config
from stablequant.study.run import Run

if IN_JOB:
    RUN = Run.resume(Path(os.environ[RECORD]))
    config.update(RUN.config)
else:
    given = workflow.config_settings
    try:
        config.update(load_config(config, ROOT, given.configfiles, given.config_args or []))
        results = workflow.modifier.path_modifier.modify(f"results/{config['study']}/")
        RUN = Run.begin(config, Path(results), ROOT)
    except ValueError as fault:
        sys.exit(str(fault))
    os.environ[RECORD] = "not-started"


envvars:
    RECORD,


@cache
def start():
    """Freeze the code, and tell cluster jobs where it is."""
    RUN.start(ROOT, {"snakemake": snakemake.__version__})
    os.environ[RECORD] = str(RUN.record)


@cache
def set_aside():
    folder, count = RUN.set_aside()
    if count:
        logger.info(f"Moved {count} files that were out of date to {folder}/.")


def launch(wildcards, input, output):
    """A job's command: the frozen script, then each named input, output and wildcard.

    Snakemake does not track params that take `input`, so a new frozen copy reruns nothing. The
    first job starts the run, since a workflow that is used as a module has no `onstart`.
    """
    script = Path(input.recipe).parent.name
    if workflow.is_main_process and workflow.scheduler and not (workflow.dryrun or workflow.touch):
        start()
        if script != "prune":
            set_aside()
    command = [sys.executable, f"{RUN.frozen}/scripts/{script}.py", f"run.record={RUN.record}"]
    for kind, named in {"input": input, "output": output, "wildcards": wildcards}.items():
        for name, values in named.items():
            values = [values] if isinstance(values, str) else values
            command += [f"{kind}.{name}={value}" for value in values]
    return command


def check_arrays():
    """Slurm's executor drops a part of an array that is ready without the rest, and then hangs."""
    if getattr(workflow.executor_settings, "array_jobs", None):
        count = sum(1 for _ in workflow.dag.needrun_jobs())
        rate = workflow.scheduling_settings.max_jobs_per_timespan
        if count > min(workflow.nodes, rate.max_jobs if rate else count):
            raise ValueError(
                "--slurm-array-jobs hangs unless all jobs can be submitted at once. Leave it out, "
                f"or add --jobs {count} --max-jobs-per-timespan {count}/1s."
            )


def lift_rate_limit():
    """The default limit is meant for clusters. Its timers slow a local run, and delay its end."""
    rate = workflow.scheduling_settings.max_jobs_per_timespan
    if workflow.local_exec and rate and (rate.max_jobs, rate.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


onstart:
    try:
        check_arrays()
        start()
    except ValueError as fault:
        sys.exit(str(fault))
    lift_rate_limit()
    for name in RUN.facts["no_influence"] if config["intervals"] else []:
        logger.warning(
            f"No intervals for {name}: its file does not define influence(x, params)."
        )
