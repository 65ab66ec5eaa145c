from collections.abc import Mapping, Sequence
from fractions import Fraction

from .._diagram.tree import Tree

def tree_path_length(tree: Tree, order: Sequence[str], chances: Mapping[str, Fraction]) -> Fraction: ...
