"""Surety from a notebook. The service does all the statistics, and this package only carries frames and answers."""

from ._client import Surety, SuretyWarning, Trial
from ._results import Result
from ._service import SuretyError
from ._tables import always

__all__ = ["Result", "Surety", "SuretyError", "SuretyWarning", "Trial", "always"]
