"""Fit one of the user's own series."""

from stablequant.display.dataset import report_dataset
from stablequant.estimation.lookup import LookupTable
from stablequant.study.job import job

with job() as (settings, (templates, table, record)):
    report_dataset(settings, LookupTable.load(table), templates, record.with_suffix(""))
