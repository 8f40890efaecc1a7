# All that we take from Snakemake beyond its documented interface, other than in legacy.smk.
# tests/workflow/test_internals.py tries each part, so run that after an upgrade of Snakemake.
# Should a later version lack something, what is `optional` is skipped, and what is `needed` stops.

import sys
from contextlib import contextmanager, suppress
from importlib.metadata import version

TESTED_SNAKEMAKE = "9.27"
CHATTER = ("Select jobs", "Execute ", "Using shell", "Rules claiming")
CHANGED_INSIDES = (AttributeError, TypeError)


@contextmanager
def needed():
    try:
        yield
    except CHANGED_INSIDES as error:
        sys.exit(
            f"stablequant is tested with Snakemake {TESTED_SNAKEMAKE}, and needs something that "
            f"Snakemake {version('snakemake')} does not have ({error}). Install the tested version "
            f"with: pip install 'snakemake=={TESTED_SNAKEMAKE}.*'"
        )


@contextmanager
def optional():
    with suppress(*CHANGED_INSIDES):
        yield


with needed():
    IS_JOB = not workflow.is_main_process  # this Snakemake was started by another, to run one job
    EARLIER_VARIABLES = len(workflow.envvars)


@needed()
def given_config():
    """The files and the arguments of --configfile and --config, as they were typed."""
    return workflow.config_settings.configfiles, workflow.config_settings.config_args or []


@needed()
def real_path(path):
    """Where a path is, once a module's prefix is added."""
    return Path(workflow.modifier.path_modifier.modify(path))


@needed()
def is_executing():
    """Not a dry run, --touch, a report, a listing, a run that the lock refused, or the like."""
    has_begun, is_dry, is_touching = workflow.scheduler is not None, workflow.dryrun, workflow.touch
    return has_begun and not is_dry and not is_touching


@needed()
def is_forced(path):
    """Whether --forcerun or the like names this file or its rule. For use in input functions."""
    dag = workflow.dag
    return str(path) in dag.forcefiles or any(r.is_producer(str(path)) for r in dag.forcerules)


@needed()
def jobs_to_do():
    """Those that must run, and have not yet succeeded."""
    return list(workflow.dag.needrun_jobs())


@needed()
def files_to_make():
    return {Path(file) for job in jobs_to_do() for file in job.output}


@needed()
def refuse_partial_arrays():
    """Slurm's executor drops a part of an array that is submitted without the rest, and hangs."""
    if getattr(workflow.executor_settings, "array_jobs", None):
        count, rate = len(jobs_to_do()), workflow.scheduling_settings.max_jobs_per_timespan
        if count > min(workflow.nodes, rate.max_jobs if rate else count):
            sys.exit(
                "--slurm-array-jobs hangs unless all jobs can be submitted at once. Leave it out, "
                f"or add --jobs {count} --max-jobs-per-timespan {count}/1s."
            )


@optional()
def lift_rate_limit():
    """The default limit is meant for clusters. Its timers slow a local run, and delay its end."""
    rate = workflow.scheduling_settings.max_jobs_per_timespan
    if workflow.local_exec and rate and (rate.max_jobs, rate.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


def is_worth_showing(message):
    """Leave out the account of each job, and all but a hundred of the lines of progress."""
    with optional():
        event = getattr(message, "event", None)
        if event == "job_error":
            message.input = message.input[:3]  # the summary's would fill the screen
        if event == "progress":
            return (message.total - message.done) % (message.total // 100 + 1) == 0
        if event in ("job_info", "job_finished") or str(message.msg).startswith(CHATTER):
            return False
    return True


@optional()
def shorten_console():
    """The log in .snakemake/log/ keeps everything, and --verbose or --printshellcmds shows it."""
    if not (workflow.output_settings.verbose or workflow.output_settings.printshellcmds):
        for handler in logger.handlers:
            if handler.name == "DefaultStreamHandler":
                handler.addFilter(is_worth_showing)


is_executing()  # the end of the run needs it, so find out now if it does not work
