"""A network's wiring as GraphML, which Cytoscape and Gephi read."""

import re
from collections.abc import Container
from io import BytesIO

from .._columns.rules import flat_cells
from .._errors import BddcanalError, shorten
from .._knockouts import settings_text
from .._studies.network import Network

_NOT_IN_XML = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_PLACE_COLUMNS = ("model", "target", "regulator")  # which the graph itself shows


def graphml(network: Network, shown: Container[str]) -> bytes:
    """Write some nodes and the edges among them, with the attributes of ``to_networkx(flat=True)``.

    Cytoscape also gets the ``name`` and ``interaction`` that it looks for, and Gephi the ``label``.
    """
    from networkx import DiGraph, write_graphml_xml

    fixed = {"fixed": settings_text(network.fixed)} if network.fixed else {}
    wiring = DiGraph(**fixed)
    skipped = {message.target for message in network.findings.skipped}
    for name, kind in network.classes.items():
        if (name in shown or name in network.fixed) and re.search(_NOT_IN_XML, name):
            raise BddcanalError(f"GraphML cannot hold the control character in {shorten(repr(name))}")
        if name in shown:
            wiring.add_node(name, **{"class": "skipped" if name in skipped else kind})
    for rule in network.findings.rows:
        if rule["target"] in shown:
            wiring.add_node(rule["target"], **flat_cells(rule, without=_PLACE_COLUMNS))
    for edge in network.edges:
        if edge["regulator"] in shown and edge["target"] in shown:
            wiring.add_edge(edge["regulator"], edge["target"], **flat_cells(edge, without=_PLACE_COLUMNS))
    for name, cells in wiring.nodes(data=True):
        cells.update(name=name, label=name)
        if fixed:
            cells.update(fixed, is_fixed=name in network.fixed)
    for regulator, target, cells in wiring.edges(data=True):
        sign = cells.get("sign", "unknown")
        cells.update(name=f"{regulator} ({sign}) {target}", interaction=sign)
    file = BytesIO()
    write_graphml_xml(wiring, file)
    return file.getvalue()
