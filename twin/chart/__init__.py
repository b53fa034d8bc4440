"""Read, check, compile and run statecharts. Nothing here knows of LEDs."""

from twin.chart.changes import Change
from twin.chart.formulas import compile_expression, compile_text
from twin.chart.load import chart_from_data, load_chart, parse_chart
from twin.chart.model import Chart
from twin.chart.runner import Runner

__all__ = [
    "Change",
    "Chart",
    "Runner",
    "chart_from_data",
    "compile_expression",
    "compile_text",
    "load_chart",
    "parse_chart",
]
