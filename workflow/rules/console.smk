# What a run prints: a line for each finished job, and at the end where to look. The log in
# .snakemake/log/ keeps all of Snakemake's own account, and --verbose or --printshellcmds shows it.

from stablequant.study.receipts import products

CHATTER = ("Select jobs", "Execute ", "Using shell", "Rules claiming", "Conda environments")


class Brief:
    """A filter and a formatter for the console. It changes no record that the log file gets."""

    def __init__(self, formatter):
        self.formatter, self.jobs, self.finished = formatter, {}, ("", "")
        self.last = 0.0  # when progress was last shown

    def filter(self, record):
        event = getattr(record, "event", None)
        if event == "job_info":
            self.jobs[record.jobid] = record.rule_name, " ".join(record.wildcards.values())
        elif event == "job_finished":
            self.finished = self.jobs.pop(record.job_id, ("", ""))
        elif event == "progress":  # of many quick jobs, one line for each hundredth
            is_due = record.done % (record.total // 100 + 1) == 0 or record.created > self.last + 30
            return is_due or not self.finished[1]
        else:
            return event != "workflow_started" and not str(record.msg).startswith(CHATTER)
        return False

    def format(self, record):
        event = getattr(record, "event", None)
        if event == "progress":
            (name, which), self.last = self.finished, record.created
            which = re.sub(r"\.[0-9a-f]{16}( \d+) (\d+)$", r"\1-\2", which)
            which = re.sub(r"\.[0-9a-f]{16}$", "", which)
            job = f"rule {name}"
            return f"{job}: done, {record.done} of {record.total}  {which}".rstrip()
        text = self.formatter.format(record)
        if event == "job_error":  # the summary's inputs would fill the screen
            return re.sub(r"(?m)^(    input: .{150}).+$", r"\1 ...", text)
        return f"{text}\n{closing()}" if text.startswith("Nothing to be done") else text


def closing():
    """Where the current results are, and whether they reproduce the paper."""
    current = products(RUN.folder) - RUN.outdated()
    places = ["summary.csv", "coverage.csv", "tables/", "figures/", "datasets/"]
    places += [f"{config['study']}.pdf", "estimates.csv.gz"]
    names = [place for place in places if any(name.startswith(place) for name in current)]
    lines = [f"Results are in {RUN.folder}/: {', '.join(names)}"] if names else []
    if "replication.md" in current:
        path = RUN.folder / "replication.md"
        verdict = path.read_text("utf-8").split("**")[1]
        lines += [verdict, f"Each number, and the verdicts on its claims: {path}"]
    return "\n".join(lines)


SETTINGS = workflow.output_settings
if workflow.is_main_process and workflow.modifier.is_main_snakefile():
    if not (SETTINGS.dryrun or SETTINGS.verbose or SETTINGS.printshellcmds):
        for handler in logger.handlers:
            if handler.name == "DefaultStreamHandler":
                handler.setFormatter(Brief(handler.formatter))
                handler.addFilter(handler.formatter)


onsuccess:
    logger.info(closing())
