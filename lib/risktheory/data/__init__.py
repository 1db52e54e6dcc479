"""The data sets that ship with the course, and the reader of users' own files."""

from risktheory.data import datasets
from risktheory.data.claims import Claims
from risktheory.data.reading.reader import read_claims
from risktheory.data.report import ReadingReport

__all__ = ["Claims", "ReadingReport", "datasets", "read_claims"]
