"""A run without Snakemake or frozen code. Its jobs write given texts, and leave real receipts."""

from dataclasses import asdict
from types import SimpleNamespace

from stablequant.core.storage import write_text
from stablequant.runs.closing import closing
from stablequant.runs.job import Job
from stablequant.runs.recipes import RECIPE_FILE, Code
from stablequant.runs.record import Record
from stablequant.runs.run import Run
from stablequant.study.plan import JobKind
from study.tiny_study import COMMON, plan_of

PRODUCTS = ("summary.csv", "tests.csv", "tables/a.tex", "tables/b.tex", "a.pdf", "estimates.csv.gz")
SOURCES = SimpleNamespace(code=lambda *_: Code(digest="", files=[], packages={}))


def numbers(mean):
    """The text of a CSV file with one row."""
    return f"parameter,mean\nalpha,{mean}\n"


class RunByHand(Run):
    def __init__(self, folder, products=PRODUCTS, seed=1):
        config = COMMON | {"seed": seed}
        record = Record(config, str(folder), frozen="", git=None, originals={})
        super().__init__(folder.parent / "record.json", record, SOURCES)
        self.plan = plan_of(config)
        for name in products:
            self.add_product(name, is_default=True)
        for script in ("summarise", "tabulate", "compile", "export"):
            self.declare(script, pools=script in ("summarise", "export"))

    def declare(self, script, pools):
        settings = {"plan": asdict(self.plan)} if pools else {}
        self.product_settings[JobKind(script)] = lambda _: settings
        return settings

    def ask_for(self, script, pools=False):
        """Write a job's recipe, and return its folder. One that `pools` shards holds the plan."""
        kind, settings = JobKind(script), self.declare(script, pools)
        name = self.recipe_name(kind, settings)
        return self.write_recipe(name, kind, settings)

    def do(self, script, texts, inputs=(), pools=False, error=None):
        """A job that writes these texts, by the names of their files, and then raises any error."""
        job = Job(self.ask_for(script, pools) / RECIPE_FILE)
        with job.making_products(self.folder / name for name in [*inputs, *texts]):
            for name, text in texts.items():
                write_text(self.folder / name, text)
            if error:
                raise error

    def summarise(self, mean):
        self.do("summarise", {"summary.csv": numbers(mean)}, pools=True)

    def tabulate(self):
        self.do("tabulate", {"tables/a.tex": "a", "tables/b.tex": "b"}, ["summary.csv"])

    def close(self, succeeded=True):
        """Its last words, unwrapped, with the study's folder called "study"."""
        lines = closing(self, self.plan, succeeded)
        return [" ".join(line.split()).replace(str(self.folder), "study") for line in lines]
