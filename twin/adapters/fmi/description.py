"""An FMU's modelDescription.xml."""

from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from twin import __version__
from twin.adapters.fmi.variables import Value, Variable

_VOLT = {"kg": 1, "m": 2, "s": -3, "A": -1}
_UNITS: dict[str, tuple[str, dict[str, float]]] = {
    "1": ("1", {}),
    "V": ("V", {**_VOLT}),
    "A": ("A", {"A": 1}),
    "s": ("s", {"s": 1}),
    "Hz": ("Hz", {"s": -1}),
    "W": ("W", {"kg": 1, "m": 2, "s": -3}),
    "Ω": ("Ohm", {**_VOLT, "A": -2}),
    "H": ("H", {**_VOLT, "s": -2, "A": -2}),
    "F": ("F", {"kg": -1, "m": -2, "s": 4, "A": 2}),
    "°C": ("degC", {"K": 1, "offset": 273.15}),
    "°C/W": ("K/W", {"kg": -1, "m": -2, "s": 3, "K": 1}),
    "V/s": ("V/s", {**_VOLT, "s": -4}),
    "A/s": ("A/s", {"s": -1, "A": 1}),
}
_FEATURES = (
    *("canHandleVariableCommunicationStepSize", "canNotUseMemoryManagementFunctions"),
    *("canGetAndSetFMUstate", "canSerializeFMUstate"),
)
_LOG_CATEGORIES = {
    "logEvents": "each transition of the chart",
    "logStatusWarning": "broken limits and the like; on unless it is turned off by name",
    "logStatusError": "why a call failed; on unless it is turned off by name",
    "logAll": "all of these",
}


class Heading(NamedTuple):
    """What an FMU says of itself. One with a `source` file needs no other program."""

    name: str
    about: str
    identifier: str
    guid: str
    step_seconds: float
    source: str = ""


def model_description(heading: Heading, variables: Sequence[Variable]) -> bytes:
    """The XML. A variable's value reference is its index."""
    root = Element(
        "fmiModelDescription",
        fmiVersion="2.0",
        modelName=_printable(heading.name),
        guid=heading.guid,
        description=_printable(heading.about),
        generationTool=f"led-twin {__version__}",
        # A structured name cannot be both a variable and a prefix, as PWM is of PWM.duty.
        variableNamingConvention="flat",
    )
    features = dict.fromkeys(_FEATURES, "true")
    interface = SubElement(root, "CoSimulation", features, modelIdentifier=heading.identifier)
    if heading.source:
        SubElement(SubElement(interface, "SourceFiles"), "File", name=heading.source)
    else:
        interface.set("needsExecutionTool", "true")
    definitions, used = SubElement(root, "UnitDefinitions"), {each.unit for each in variables}
    for name, base in (unit for ours, unit in _UNITS.items() if ours in used):
        powers = {key: str(power) for key, power in base.items()}
        SubElement(SubElement(definitions, "Unit", name=name), "BaseUnit", powers)
    categories = SubElement(root, "LogCategories")
    for category, about in _LOG_CATEGORIES.items():
        SubElement(categories, "Category", name=category, description=about)
    step = str(heading.step_seconds)
    SubElement(root, "DefaultExperiment", startTime="0", stopTime="0.05", stepSize=step)
    SubElement(root, "ModelVariables").extend(map(_scalar, variables, range(len(variables))))
    structure = SubElement(root, "ModelStructure")
    outputs, initial = (SubElement(structure, name) for name in ("Outputs", "InitialUnknowns"))
    for index, variable in enumerate(variables, 1):
        if variable.causality == "output":
            # An input acts only in the next step, so no output depends on one directly.
            SubElement(outputs, "Unknown", index=str(index), dependencies="")
        if variable.causality in ("output", "calculatedParameter"):
            SubElement(initial, "Unknown", index=str(index))
    indent(root)
    xml: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return xml


def _scalar(variable: Variable, reference: int) -> Element:
    variability = "continuous" if variable.type == "Real" else "discrete"
    is_fixed = variable.causality in ("parameter", "calculatedParameter")
    scalar = Element(
        "ScalarVariable",
        name=_printable(variable.name),
        valueReference=str(reference),
        description=_printable(variable.about),
        causality=variable.causality,
        variability="fixed" if is_fixed else variability,
    )
    typed = SubElement(scalar, variable.type)
    if variable.unit in _UNITS:
        typed.set("unit", _UNITS[variable.unit][0])
    if variable.causality in ("input", "parameter"):
        typed.set("start", _literal(variable.start))
    return scalar


def _literal(value: Value) -> str:
    return str(value).lower() if isinstance(value, bool) else _printable(str(value))


def _printable(text: str) -> str:
    return "".join(each if each.isprintable() else " " for each in text)
