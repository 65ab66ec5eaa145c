"""A network's wiring as GraphML, which Cytoscape and Gephi read."""

import re
from collections.abc import Container
from io import BytesIO

from .._columns.rules import flat_cells
from .._errors import BddcanalError, shorten
from .._studies.network import Network

_NOT_IN_XML = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_PLACE_COLUMNS = ("model", "target", "regulator")  # which the graph itself shows


def graphml(network: Network, shown: Container[str]) -> bytes:
    """Write some nodes and the edges among them, with the attributes of ``to_networkx(flat=True)``."""
    from networkx import DiGraph, write_graphml_xml

    wiring = DiGraph()
    skipped = {message.target for message in network.findings.skipped}
    for name, kind in network.classes.items():
        if name in shown:
            if re.search(_NOT_IN_XML, name):
                raise BddcanalError(f"GraphML cannot hold the control character in {shorten(repr(name))}")
            wiring.add_node(name, **{"class": "skipped" if name in skipped else kind})
    for rule in network.findings.rows:
        if rule["target"] in shown:
            wiring.add_node(rule["target"], **flat_cells(rule, without=_PLACE_COLUMNS))
    for edge in network.edges:
        if edge["regulator"] in shown and edge["target"] in shown:
            wiring.add_edge(edge["regulator"], edge["target"], **flat_cells(edge, without=_PLACE_COLUMNS))
    file = BytesIO()
    write_graphml_xml(wiring, file)
    return file.getvalue()
