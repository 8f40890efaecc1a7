import json

from stablequant.study.cell import fingerprint
from stablequant.study.config import load_config
from stablequant.study.plan import Plan
from stablequant.study.sources import PACKAGE
from stablequant.study.sources import code_of

try:
    config.update(load_config(config, ROOT))
except ValueError as fault:
    sys.exit(str(fault))

RESULTS = f"results/{config['study']}"
LOGS = f"{RESULTS}/logs"
WORKFLOW = ROOT / "workflow"
TEMPLATES = WORKFLOW / "templates"
CODE = {}  # what each rule runs, for provenance.json


def code(script, *files, estimator=None):
    """The digest of a script, of all that it imports, and of any other files that it reads."""
    modules = [PACKAGE / f"estimation/{estimator}.py"] if estimator else []
    found = code_of(SCRIPTS / f"{script}.py", *modules, *files)
    CODE[f"{script}:{estimator}" if estimator else script] = found
    return {"digest": found["digest"], "packages": found["packages"]}


def templates():
    return TEMPLATES.glob("*.j2")


def as_json(settings):
    """Settings for a script's standard input. From a function, so braces are not wildcards."""
    return lambda wildcards: json.dumps(settings)


def receipt(name, settings):
    """Outputs that mark a rule as done with these settings and this code.

    Snakemake notices changed params only while .snakemake/ is there. `all` asks for the receipt,
    so the rule reruns without it too. The folder is an output so that older receipts are removed.
    """
    folder = f"{RESULTS}/.receipts/{name}"
    return {"receipts": directory(folder), "receipt": touch(f"{folder}/{fingerprint(settings)}")}


def shown(path, category, caption=None):
    """An output that also appears in `snakemake --report`."""
    name = Path(path).stem
    caption = f"../report/{caption or name}.rst"
    return report(path, caption=caption, category=category, labels={"name": name})


def shard(wildcards):
    span = {"start": int(wildcards.start), "stop": int(wildcards.stop)}
    return {"recipe": BATCHES[wildcards.batch], **span}


def shards(folder, batches):
    return [
        f"{RESULTS}/{folder}/{b}/{start}-{stop}.npz" for b in batches for start, stop in PLAN.spans
    ]


def retried(amount):
    """A resource that doubles with each attempt."""
    return lambda wildcards, attempt: round(amount(wildcards) * 2 ** (attempt - 1))


CELL_SCRIPTS = ["simulate_shard", "integrate_variance"]
CELL_SCRIPTS += ["simulate_intervals"] if config["intervals"] else []
PLAN = Plan(
    {key: value for key, value in config.items() if key != "datasets"},
    {"build_lookup": code("build_lookup")}
    | {
        f"{script}:{estimator}": code(script, estimator=estimator)
        for script in CELL_SCRIPTS
        for estimator in config["estimators"]
    },
)


wildcard_constraints:
    batch=r"[^/]+\.[0-9a-f]{16}",
    start=r"\d+",
    stop=r"\d+",
    dataset=r"[\w-]+",
