"""The released import path of `twin.design`."""

from twin.design import DesignReport as Report
from twin.design import check_board, check_design, procedure_of

__all__ = ["Report", "check_board", "check_design", "procedure_of"]
