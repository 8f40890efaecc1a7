"""Fit one of the user's own series."""

from stablequant.display.dataset import report_dataset
from stablequant.lookup import Table
from stablequant.study.job import job

with job() as (settings, (templates, table, record)):
    report_dataset(settings, Table.load(table), templates, record.with_suffix(""))
