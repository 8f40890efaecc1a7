# All that we take from Snakemake beyond its documented interface, other than in legacy.smk.
# None of it decides what is out of date, and tests/workflow/test_internals.py tries each part.
# Run that after an upgrade of Snakemake.

CHATTER = ("Select jobs", "Execute ", "Using shell", "Rules claiming")
IS_JOB = not workflow.is_main_process  # this Snakemake was started by another, to run one job
EARLIER_VARIABLES = len(workflow.envvars)


def given_config():
    """The files and the arguments of --configfile and --config, as they were typed."""
    return workflow.config_settings.configfiles, workflow.config_settings.config_args or []


def real_path(path):
    """Where a path is, once a module's prefix is added."""
    return Path(workflow.modifier.path_modifier.modify(path))


def is_executing():
    """Not a dry run, a report, a listing or the like."""
    return workflow.scheduler is not None and not workflow.dryrun


def lift_rate_limit():
    """The default limit is meant for clusters. Its timers slow a local run, and delay its end."""
    rate = workflow.scheduling_settings.max_jobs_per_timespan
    if workflow.local_exec and rate and (rate.max_jobs, rate.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


def is_worth_showing(record):
    """Leave out the account of each job, and all but a hundred of the lines of progress."""
    event = getattr(record, "event", None)
    if event == "job_error":
        record.input = record.input[:3]  # the summary's would fill the screen
    if event == "progress":
        return (record.total - record.done) % (record.total // 100 + 1) == 0
    return event not in ("job_info", "job_finished") and not str(record.msg).startswith(CHATTER)


def shorten_console():
    """The log in .snakemake/log/ keeps everything, and --verbose or --printshellcmds shows it."""
    if not (workflow.output_settings.verbose or workflow.output_settings.printshellcmds):
        for handler in logger.handlers:
            if handler.name == "DefaultStreamHandler":
                handler.addFilter(is_worth_showing)
