"""A model with the same wiring and random rules."""

import warnings
from collections.abc import Collection, Iterable, Mapping
from random import Random
from typing import Any

from .._canalization.definitions import depth
from .._checks import as_generator
from .._diagram.diagram import Diagram, named, negate
from .._diagram.graph import Store
from .._diagram.probability import reach
from .._ensembles.sampling import uniform_diagram
from .._errors import LimitError
from .._function import BooleanFunction, diagram_of, function_of
from .._measures.robustness import input_signs
from .._model import Model, as_model, boolean_rule, with_rules
from .nulls import READ_ONCE, check_keep
from .rule_classes import read_once_kind


def null_model(
    model: Model, *, keep: Iterable[str] = ("bias",), essential: bool = True, seed: Any = None
) -> Model:
    """Draw a model with the same wiring and random rules, to compare a model with chance.

    Each rule is replaced by a function of its essential inputs. All functions that share the properties in
    ``keep`` with the old rule are equally likely.

    Constant rules stay as they are, and so does a rule such as ``x, x``, which marks an input. A rule also
    stays if it is multi-valued or has too many inputs to draw. That gives a warning, and the result's
    `Model.warnings` names each such rule. docs/networks.md says how many inputs can be drawn.

    Args:
        model: A `Model`, or anything from which one can be made.
        keep: What each new rule shares with the old one: any of ``"bias"``, ``"depth"`` and ``"signs"``, or
            ``()`` for none. With ``"signs"``, an activator stays an activator, an inhibitor stays an
            inhibitor, and an input of both signs keeps both. Or ``"read_once"`` alone: a rule that can be
            written with each input once is replaced by another such rule of its bias and signs, and any
            other rule stays.
        essential: Whether a new rule must depend on all of those inputs. If not, some may become fictitious.
        seed: An int, a ``random.Random`` or a NumPy generator. ``None`` gives a new result each time.

    Returns:
        A new `Model`.

    Raises:
        ValueError: ``keep`` names another property, or combines ``read_once`` with one.

    >>> from bddcanal import Model, bias, input_signs, null_model
    >>> null = null_model(Model({"y": "a & (!b | c)"}), keep=("bias", "signs"), seed=1)
    >>> bias(null["y"]), input_signs(null["y"])
    (Fraction(3, 8), {'a': 'activating', 'b': 'inhibiting', 'c': 'activating'})
    """
    null = draw_null(as_model(model), check_keep(keep), bool(essential), as_generator(seed))
    if null.warnings:
        warnings.warn(
            f"the null model keeps {len(null.warnings):,} of the {len(null):,} rules unchanged; "
            f"Model.warnings names them. The first: {null.warnings[0]}",
            stacklevel=2,
        )
    return null


def draw_null(model: Model, keep: Collection[str], essential: bool, generator: Random) -> Model:
    """Do what `null_model` does, with checked arguments, and without a Python warning."""
    rules, messages = {}, []
    for target in model:
        try:
            function = boolean_rule(model, target)
        except LimitError as error:
            messages.append(f"{error}. So the rule stays as it is")
            continue
        if function is None:
            messages.append(f"target {target}: the rule stays as it is, since it is multi-valued")
        elif diagram_of(function).order and not is_input_rule(target, function):
            try:
                rules[target] = _redraw(function, keep, essential, generator)
            except LimitError:
                messages.append(
                    f"target {target}: the rule stays as it is, since with "
                    f"{len(function.essential_variables):,} inputs its class is too wide to draw from"
                )
    return with_rules(model, rules, tuple(messages))


def is_input_rule(target: str, function: BooleanFunction) -> bool:
    """Tell whether a rule only keeps its target's value, which is how many files write an input."""
    order, graph = diagram_of(function)
    return order == (target,) and graph.evaluate([1]) == 1


def _redraw(
    function: BooleanFunction, keep: Collection[str], essential: bool, generator: Random
) -> BooleanFunction:
    if READ_ONCE in keep:
        return _redraw_read_once(function, generator)
    signs = input_signs(function) if "signs" in keep else {}
    drawn = uniform_diagram(
        sorted(function.essential_variables, key=lambda name: signs.get(name) != "both"),
        depth(function) if "depth" in keep else None,
        reach(diagram_of(function).graph)[1] if "bias" in keep else None,
        generator,
        essential=essential,
        both=list(signs.values()).count("both") if signs else None,
    )
    return function_of(_with_inhibitors(drawn, signs) if signs else drawn, function.variables)


def _redraw_read_once(function: BooleanFunction, generator: Random) -> BooleanFunction:
    graph = diagram_of(function).graph
    if (kind := read_once_kind(graph)) is None:
        return function
    if (formulas := kind.formulas) is None:
        raise LimitError("the read-once rules of this bias cannot be counted")
    drawn, signs = formulas.draw(function.essential_variables, generator), input_signs(function)
    if reach(graph)[1] != kind.weight:  # the class holds the duals, which have the fewer true rows
        drawn = negate(_with_inhibitors(drawn, dict.fromkeys(signs, "inhibiting")))
    return function_of(_with_inhibitors(drawn, signs), function.variables)


def _with_inhibitors(diagram: Diagram, signs: Mapping[str, str]) -> Diagram:
    """Swap the two edges of each node of an inhibitor, since a drawn function has an activator there."""
    negated = [signs[name] == "inhibiting" for name in diagram.order]
    store = Store()
    for level, low, high in diagram.graph.nodes()[2:]:
        store.add(level, *((high, low) if negated[level] else (low, high)))
    return named(diagram.order, *store.graph(diagram.graph.root))
