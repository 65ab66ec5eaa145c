"""The last sheet of a workbook, which says where it comes from and what each of its columns means."""

from collections.abc import Mapping

from .._columns import regulators, rules
from .._networks.nulls import NULLS, UNIFORM
from .._studies.summaries import SEVERAL, Table

_EVERYWHERE = {
    "model": "The file of the model",
    "target": "The node that the rule updates",
    "regulator": "An input of that rule",
    "as_written": "The text of the rule, with any fixed values put in",
    "fixed": "The nodes that were held constant before the analysis: 0 is OFF, and 1 is ON",
}
_OF_MODEL = {
    "rules": "The number of its rules",
    "constant": "The number of constant rules",
    "nested": "The number of rules with layers and no core",
    "weakly_nested": "The number of multi-valued rules with no core, but with an input that is not strict",
    "partial": "The number of rules with both layers and a core",
    "non_canalizing": "The number of rules with a core and no layer",
    "rules_3plus": f"The number of rules with {SEVERAL} or more essential inputs",
    "nested_3plus": "How many of those are nested. Smaller rules are nearly all nested, even by chance",
    "fictitious": "The number of regulations that have no effect",
    "apl_min_unproven": "The number of rules whose minimum path length is not proven",
    "derrida": "D(1), the mean number of nodes that differ one step after one node is flipped",
    **{f"mean_{each.name}": f"The mean of {each.name} over its rules" for each in rules.COLUMNS},
    **{f"sum_{each.name}": f"The sum of {each.name} over its rules" for each in rules.COLUMNS},
}


def _of_inputs() -> dict[str, str]:
    meanings = {
        "essential": "A number of essential inputs",
        "depth": "A canalizing depth",
        "rules": "The number of rules with so many inputs and this depth",
        "multivalued_rules": "The number of multi-valued rules, which are counted apart",
    }
    before = "each rule were replaced at random by"
    for null in (UNIFORM, *NULLS):
        expected = f"expected_{null.name}"
        meanings |= {
            expected: f"The number of rules expected if {before} {null.replacement}",
            f"p_{null.name}": f"The chance of at least so many rules, by the null of {expected}",
            f"low_{null.name}": f"The lower end of the 95% range around {expected}",
            f"high_{null.name}": f"The upper end of the 95% range around {expected}",
        }
        before = f"each rule were replaced as for {expected}, but by"
    return meanings


_BY_SHEET = {
    "rule": {column.name: column.meaning for column in rules.COLUMNS},
    "regulator": {column.name: column.meaning for column in regulators.COLUMNS},
    "model": _OF_MODEL,
    "inputs": _of_inputs(),
}


def legend(facts: Mapping[str, str], sheets: Mapping[str, Table]) -> Table:
    """List some facts about the whole workbook, and then the columns of each sheet."""
    rows = [("all", name, text) for name, text in facts.items()]
    for sheet, table in sheets.items():
        meanings = _EVERYWHERE | _BY_SHEET[sheet]
        rows += [(sheet, column, meanings[column]) for column in table.columns]
    columns = ("sheet", "item", "meaning")
    return Table(columns, [dict(zip(columns, row, strict=True)) for row in rows])
