"""The summary of one network, in words and as data."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..._errors import counted, printable
from ..._knockouts import settings_text
from ..._networks.comparison import Comparison
from ..._studies.network import ODD_COLUMNS, Network
from .layout import text_table, wrapped
from .nulls import nulls_text

_CLASSES = ("nested", "weakly nested", "partial", "non-canalizing", "constant", "unknown")
_SIGNS = {
    "activating": "activating",
    "inhibiting": "inhibiting",
    "both": "of both signs",
    "none": "with no effect",
    None: "of unknown sign",
}


def network_data(name: str, network: Network) -> dict[str, Any]:
    classes = Counter(network.classes.values())
    signs = Counter(edge["sign"] for edge in network.edges)
    return {
        "model": name,
        "nodes": len(network.classes),
        "inputs": classes["input"],
        "classes": {kind: classes[kind] for kind in _CLASSES if classes[kind]},
        "edges": len(network.edges),
        "signs": {sign or "unknown": signs[sign] for sign in _SIGNS if signs[sign]},
        "derrida": network.derrida,
        "odd_rules": network.odd_rules,
    }


def network_text(name: str, network: Network, comparisons: Sequence[Comparison], width: int) -> str:
    data = network_data(name, network)
    rules = data["nodes"] - data["inputs"]
    signs = {_SIGNS.get(sign, _SIGNS[None]): count for sign, count in data["signs"].items()}
    lines = [
        printable(name),
        *[printable(f"Fixed: {settings_text(network.fixed)}")] * bool(network.fixed),
        f"{counted(data['nodes'], 'node')}: {rules:,} with a rule, and {counted(data['inputs'], 'input')}.",
        _breakdown(counted(rules, "rule"), data["classes"]),
        _breakdown(counted(data["edges"], "edge"), signs),
    ]
    if (value := network.derrida) is not None:
        lines.append(
            f"Derrida value D(1): {value:.3f}. Flip one node of a random state, and on average so many nodes "
            "differ one step later. Above 1, a flip grows in that step, though it may still die out later."
        )
    elif rules:
        lines.append("The Derrida value D(1) is not given, as a rule is missing, multi-valued or too large.")
    text = "".join(wrapped(line, width) for line in lines) + "\n"
    if comparisons:
        text += nulls_text(comparisons, width) + "\n"
    if not network.odd_rules:
        unknown = data["classes"].get("unknown")
        caveat = f", but {counted(unknown, 'rule')} could not be checked" if unknown else ""
        return text + wrapped(f"No odd rule was found{caveat}.", width)
    heading = counted(len({row["target"] for row in network.odd_rules}), "odd rule")
    return f"{text}{heading}:\n{text_table(ODD_COLUMNS, network.odd_rules, width)}"


def _breakdown(whole: str, parts: dict[str, int]) -> str:
    return f"{whole}{': ' * bool(parts)}{', '.join(f'{count:,} {kind}' for kind, count in parts.items())}."
