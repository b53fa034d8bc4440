"""An FMU's modelDescription.xml."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from twin import __version__
from twin.adapters.fmi.variables import Value, Variable
from twin.sim.board import Board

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
    *("needsExecutionTool", "canHandleVariableCommunicationStepSize"),
    *("canNotUseMemoryManagementFunctions", "canGetAndSetFMUstate", "canSerializeFMUstate"),
)


def model_description(
    board: Board, variables: Sequence[Variable], identifier: str, guid: str
) -> bytes:
    """The XML. A variable's value reference is its index."""
    root = Element(
        "fmiModelDescription",
        fmiVersion="2.0",
        modelName=_printable(board.name),
        guid=guid,
        description=_printable(f"{board.chart.name}: {board.title} (needs Python with led-twin)"),
        generationTool=f"led-twin {__version__}",
        # A structured name cannot be both a variable and a prefix, as PWM is of PWM.duty.
        variableNamingConvention="flat",
    )
    SubElement(root, "CoSimulation", dict.fromkeys(_FEATURES, "true"), modelIdentifier=identifier)
    definitions, used = SubElement(root, "UnitDefinitions"), {each.unit for each in variables}
    for name, base in (unit for ours, unit in _UNITS.items() if ours in used):
        powers = {key: str(power) for key, power in base.items()}
        SubElement(SubElement(definitions, "Unit", name=name), "BaseUnit", powers)
    categories = SubElement(root, "LogCategories")
    for category in ("logStatusWarning", "logStatusError", "logStatusFatal", "logAll"):
        SubElement(categories, "Category", name=category)
    SubElement(root, "DefaultExperiment", startTime="0", stopTime="0.05", stepSize="0.0001")
    SubElement(root, "ModelVariables").extend(map(_scalar, variables, range(len(variables))))
    structure = SubElement(root, "ModelStructure")
    outputs = [str(i) for i, each in enumerate(variables, 1) if each.causality == "output"]
    # An input acts only in the next step, so no output depends on one directly.
    for section, more in (("Outputs", {"dependencies": ""}), ("InitialUnknowns", {})):
        SubElement(structure, section).extend(Element("Unknown", more, index=i) for i in outputs)
    indent(root)
    xml: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return xml


def _scalar(variable: Variable, reference: int) -> Element:
    variability = "continuous" if variable.type == "Real" else "discrete"
    scalar = Element(
        "ScalarVariable",
        name=_printable(variable.name),
        valueReference=str(reference),
        description=_printable(variable.about),
        causality=variable.causality,
        variability="fixed" if variable.causality == "parameter" else variability,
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
