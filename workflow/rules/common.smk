# What the rules share. Each rule runs a script from the frozen copy of the code, and gives it a
# *recipe*: a small JSON file of settings, named by a fingerprint of those and of the code.
#
# The table, shards and variances are costly. They keep that fingerprint in their own paths, so one
# that exists is right. All later rules write *products*, under plain names.

from dataclasses import asdict

from stablequant.display.typeset import caption_name
from stablequant.runs.receipts import is_current
from stablequant.runs.recipes import RECIPE_FILE
from stablequant.study.plan import JobKind

RESULTS = f"results/{config['study']}"
LOGS = f"{RESULTS}/logs"
LOOKUP = f"{RESULTS}/{PLAN.table_file}"
REPORTED_DATA = ("summary.csv", "replication.csv", "replication.md", "provenance.json")
PRODUCTS = RUN.products  # each one's name, and whether it is in the default target


wildcard_constraints:
    batch=r"[^/]+\.[0-9a-f]{16}",
    span=r"\d+-\d+",


def frozen(script):
    """The command for a script in scripts/. Python may cache the compiled code beside the copy."""
    python = "PYTHONDONTWRITEBYTECODE= {sys.executable:q}"
    return f"{python} {{os.environ[{FROZEN_VARIABLE}]:q}}/scripts/{script}"


def built_in_estimators():
    return [name for name in config["estimators"] if isinstance(name, str)]


def record_option():
    """The option that gives a script the record of the run that it is in."""
    return f" --record-file {{os.environ[{RECORD_VARIABLE}]:q}}"


def recipe_input(recipe_folder):
    """A recipe's file as a rule names it, which is without any module's prefix."""
    return f"{RESULTS}/recipes/{recipe_folder.name}/{RECIPE_FILE}"


def recipe(script, settings=None, uses=(), methods=None):
    """The input that has a rule run again when its script, its settings or its files change.

    `settings` is a dict of arguments for the script, or a function of the wildcards that gives
    one. `uses` are patterns for other files that it reads. `methods` are the built-in estimators
    that it loads by name, which are by default those of the study.
    """
    stem = Path(script).stem
    kind = JobKind(stem, variant=sum(other.script == stem for other in RUN.product_settings))
    if methods is None:
        methods = built_in_estimators()
    if not IS_JOB:
        try:
            RUN.code(kind, [uses] if isinstance(uses, str) else list(map(str, uses)), methods)
        except ValueError as fault:
            sys.exit(str(fault))

    RUN.product_settings[kind] = settings if callable(settings) else lambda _: settings or {}

    def written_recipe(wildcards):
        values, named = RUN.product_settings[kind](wildcards), dict(wildcards.items())
        name = RUN.recipe_name(kind, values, named.values())
        recipe_folder = RUN.write_recipe(name, kind, values, named)
        # The recipe is now new in time and in content, so the job runs unless it is `ancient`.
        path = recipe_input(recipe_folder)
        return ancient(path) if is_current(recipe_folder) else path

    return written_recipe


def product(*names, default=True, **wildcards):
    """Outputs for people, such as "tables/alpha.tex". Each stays until it is replaced.

    They join the report and, unless `default` is false, the default target. Give the values of
    any wildcards in them, as to `expand`.
    """
    for name in expand(names, **wildcards):
        RUN.add_product(name, default)
    return [update(reported(name)) for name in names]


def reported(name):
    """A product's path. The report takes the figures, the tables and the main data."""
    path, file = f"{RESULTS}/{name}", Path(name)
    category = {".png": "Figures", ".html": "Tables"}.get(file.suffix)
    if not category and name not in REPORTED_DATA:
        return path
    caption = ROOT / f"workflow/report/{caption_name(file)}.rst"
    return report(
        path,
        caption=str(caption) if caption.exists() else None,
        category=category or "Data",
        labels={"name": file.name if file.suffix == ".md" else file.stem},
    )


def default_results(wildcards):
    """A function, so that the products of rules further down count too."""
    return [f"{RESULTS}/{name}" for name in PRODUCTS if PRODUCTS[name]]
