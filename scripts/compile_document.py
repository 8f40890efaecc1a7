"""Put all tables and figures in one PDF."""

from stablequant.display.document import compile_document
from stablequant.study.job import job

with job() as (settings, (workflow, output, *parts)):
    compile_document(settings["study"], parts, workflow, output)
