"""A logical network, as a mapping from targets to their functions."""

import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, Self, TypeAlias, cast

from ._canalization.decomposition import decompose
from ._checks import as_names
from ._columns.regulators import rule_and_regulators
from ._columns.rules import check_measures, flat_cells, plain_cells
from ._diagram.diagram import Diagram
from ._engines.schedule import Schedule
from ._errors import LimitError, ParseError, and_more, grouped, public_errors, warn_caller
from ._formula import Formula, as_rule, formula_of, shown_rule, written_of
from ._function import BooleanFunction, FunctionLike, build_function, diagram_of
from ._knockouts import Knockout, check_nodes, knock_out
from ._multistate.conditions import Cases
from ._multistate.function import MultistateFunction, boolean_twin, twin_renaming
from ._peers import PeerTable, networkx, peer_network
from ._rules import Function, Rule, peel_any, restore_rule, rule_function, rule_names, store_rule
from ._screen import Screen
from ._syntax.operation import Operation
from ._syntax.parser import parse
from ._syntax.slips import typed_doubts
from ._syntax.term import Term
from ._values import FrozenDict, Stored
from ._writing.bnet import UNDETERMINED, check_threshold, is_best_as_written, portable_names, write_bnet
from ._writing.html import html_table

_MAX_SHOWN = 200  # rules in a notebook's table, each of which is analysed in order to be shown
_MAX_SHOWN_CHARACTERS = 300  # of each rule there

# A value is a BooleanFunction or a MultistateFunction. The second is written as Any, since naming it would
# make the programs that use only Boolean models fail their type checks.
_Value: TypeAlias = BooleanFunction | Any


class Model(Stored, Mapping[str, _Value]):
    """A logical network, as a read-only mapping from each target node to its rule.

    `read_model` makes one from a file. The targets keep the order in which they were given. ``model[target]``
    is a `BooleanFunction`, or a `MultistateFunction` if the rule is multi-valued. It raises KeyError for a
    name that has no rule or whose rule was skipped.

    A rule's decision diagram is built when the rule is first looked up. So a rule that is too large raises
    `LimitError` only then, and the other rules stay usable.

    Args:
        rules: A mapping from each target to a function in any accepted form, or to a `MultistateFunction`. It
            may also be a network of BoolForge, CANA, AEON or CoLoMoTo's minibn.

    Raises:
        ParseError: A rule cannot be read. The error names its target.
        ValueError: A truth table is not valid, or a target's name is empty.
        TypeError: ``rules`` is neither a mapping nor such a network, or a rule is not a function.

    >>> from bddcanal import Model
    >>> model = Model({"Zor": "Kel & !Vam", "Kel": "Zor"})
    >>> model["Zor"], model.inputs
    (BooleanFunction('Kel & !Vam'), ('Vam',))
    """

    __slots__ = ("_built", "_inputs", "_rules", "_skipped", "_undetermined", "_warnings")
    _rules: dict[str, Rule]
    _built: dict[str, Function]
    _inputs: tuple[str, ...]
    _skipped: Mapping[str, str]
    _undetermined: tuple[str, ...]  # targets of a fit, whose constants only hold the place of a rule
    _warnings: tuple[str, ...]

    def __init__(self, rules: Mapping[str, FunctionLike] | Any) -> None:
        if isinstance(rules, Model):
            self._fill(dict(rules._rules), rules.inputs, rules.skipped, rules.warnings, rules._undetermined)
            self._built.update(rules._built)
            return
        nodes: Sequence[str] = ()
        skipped: dict[str, str] = {}
        if network := peer_network(rules):
            nodes, rules, skipped = as_names(network.nodes, "the network"), network.rules, network.skipped
        elif not hasattr(rules, "items"):
            raise TypeError(
                "a Model takes a mapping from targets to rules, or a network of BoolForge, CANA, AEON or "
                f"minibn, not a {type(rules).__name__}; read_model takes a path, and parse_model text"
            )
        given = list(rules.items())
        targets = as_names([target for target, _ in given], "the mapping of rules")
        read = {target: _as_rule(target, rule) for target, (_, rule) in zip(targets, given, strict=True)}
        names = dict.fromkeys(chain(nodes, *map(rule_names, read.values())))
        doubts = grouped(
            doubt._replace(target=target)
            for target, (_, rule) in zip(targets, given, strict=True)
            if isinstance(rule, str)
            for doubt in typed_doubts(cast(Term, read[target]), read)
        )
        inputs = tuple(name for name in names if name not in read and name not in skipped)
        self._fill(read, inputs, skipped, tuple(map(str, doubts)))
        warn_caller(doubts)

    def _fill(
        self,
        rules: dict[str, Rule],
        inputs: tuple[str, ...],
        skipped: Mapping[str, str],
        warnings: tuple[str, ...],
        undetermined: tuple[str, ...] = (),
    ) -> None:
        self._rules, self._built = rules, {}
        self._inputs = inputs
        self._skipped = FrozenDict(skipped)
        self._warnings = warnings
        self._undetermined = undetermined

    @classmethod
    def _from_parts(cls, *parts: Any) -> Self:
        model = object.__new__(cls)
        model._fill(*parts)
        return model

    @property
    def inputs(self) -> tuple[str, ...]:
        """The names of the nodes that have no rule. Targets whose rules were skipped are not among them."""
        return self._inputs

    @property
    def skipped(self) -> Mapping[str, str]:
        """A mapping from each target whose rule was not read as a function to the reason."""
        return self._skipped

    @property
    def warnings(self) -> tuple[str, ...]:
        """Messages about likely mistakes in the file, and about guesses made in reading it."""
        return self._warnings

    def formula(self, target: str) -> Formula:
        """Get a Boolean rule as it was written, without building its decision diagram.

        If the file has no text for the rule, or the text would mean something else outside that file, ``str``
        of the formula writes a new one.

        Args:
            target: The name of the node.

        Returns:
            The rule as a `Formula`.

        Raises:
            KeyError: The node has no rule, or its rule was skipped.
            ValueError: The rule is multi-valued.

        >>> from bddcanal import Model
        >>> model = Model({"Zor": "Kel or (Kel and Vam)"})
        >>> model.formula("Zor"), str(model["Zor"])
        (Formula('Kel or (Kel and Vam)'), 'Kel')
        """
        rule = self._rule(target)
        if not isinstance(rule, Cases | MultistateFunction):
            built = self._built.get(target)
            return formula_of(rule, built if isinstance(built, BooleanFunction) else None)
        if (twin := boolean_twin(self[target])) is None:  # type: ignore[arg-type]
            raise ValueError(f"the rule of {target} is multi-valued, and a Formula is Boolean")
        return formula_of(twin)

    def fix(self, values: Mapping[str, Any], *, propagate: bool = True) -> "Model":
        """Hold some nodes constant, as in a knockout (0) or an over-expression (1).

        Each of these nodes gets a constant rule. Every rule that reads one gets its value put in, and keeps
        only the inputs on which it still depends. No value passes through a skipped rule. A warning tells of
        that, and is kept in the new model. The same goes for the targets that a fit has left
        `FittedModel.undetermined`, whose constants only hold the place of a rule.

        Args:
            values: A mapping from inputs or targets to 0 or 1. A multi-valued node takes any of its levels.
            propagate: Whether to go on in the same way with every node whose rule is or becomes constant,
                until no rule reads such a node.

        Returns:
            A new `Model`. This one does not change.

        Raises:
            ValueError: The model has no node of that name, or the node has no such level.

        >>> from bddcanal import Model
        >>> model = Model({"Zor": "Kel & Vam", "Tor": "Zor | Vam"})
        >>> fixed = model.fix({"Kel": 0})
        >>> {target: str(rule) for target, rule in fixed.items()}, fixed.inputs
        ({'Zor': '0', 'Tor': 'Vam', 'Kel': '0'}, ('Vam',))
        >>> model.fix({"Kel": 0}, propagate=False)["Tor"]
        BooleanFunction('Zor | Vam')
        """
        if not hasattr(values, "items"):
            raise TypeError(f"expected a mapping from nodes to their values, not {type(values).__name__}")
        fixed, knockout = fix_nodes(self, dict(values.items()), propagate=propagate)
        for message in knockout.warnings:
            warnings.warn(message, stacklevel=2)
        return fixed

    def screen(self) -> Mapping[tuple[str, int], Mapping[str, int]]:
        """Fix each node in turn, at each of its values, and find the other nodes that this makes constant.

        The constants are those that `fix` finds, but no new models are built, so this is far faster than a
        loop. A warning tells of rules that were skipped or pass the `limits`, and so may stop a value.

        Returns:
            A read-only mapping with a key ``(node, value)`` for every target and input. It gives a mapping
            from the nodes that become constant to their values, in the order of the model. A node is left out
            there if ``fix({})`` already holds it at that value.

        >>> from bddcanal import Model
        >>> screen = Model({"Zor": "Kel & Vam", "Tor": "!Zor | Vam"}).screen()
        >>> screen["Kel", 0], screen["Kel", 1]
        ({'Zor': 0, 'Tor': 1}, {})
        """
        screen = screen_of(self, {})
        decided = screen.decided_by_each()
        if doubts := screen.warnings():
            warn_caller(doubts)
        return decided

    def to_bnet(self, *, rename: bool = False) -> str:
        """Write the model in the .bnet format, for other tools to read.

        BoolNet, pyboolnet and AEON read the text as it is. For BoolForge, first remove the header line
        ``targets, factors``. BoolForge takes that line for a rule, and adds two nodes without an error.

        The rules use only ``!``, ``&`` and ``|``, and may leave out fictitious inputs. A warning tells of a
        rule that would be too long without other operators, and of names that those tools do not read.

        Args:
            rename: Whether to replace such names. Comments in the text then give the old ones.

        Returns:
            The text of the file.

        Raises:
            ValueError: The model is empty, or has a skipped or multi-valued rule, or has a name that a file
                cannot hold, such as one of two lines.
            LimitError: A rule passes one of the `limits`, or would have more than 2^25 characters, as a
                weighted sum of some 30 inputs does.

        >>> from bddcanal import Model
        >>> print(Model({"NF-κB": "a ^ b"}).to_bnet(rename=True), end="")
        # bddcanal rules, format 1
        targets, factors
        NF_kappaB, a & !b | !a & b
        # NF_kappaB was named 'NF-κB'
        """
        purpose = "a .bnet file"
        _require_every_rule(self, purpose)
        if not self._rules:
            raise ValueError(f"{purpose} needs at least one rule")
        renamed = portable_names([*self, *self._inputs]) if rename else {}

        def new(names: Sequence[str]) -> tuple[str, ...]:
            return tuple(renamed.get(name, name) for name in names)

        rules: dict[str, Any] = {}
        for name, (target, rule) in zip(new(list(self)), self._rules.items(), strict=True):
            if isinstance(rule, Term) and is_best_as_written(rule):
                rules[name] = Term(new(rule.names), rule.code)
            else:
                if isinstance(rule, Term | Operation):
                    check_threshold(target, rule.term())
                function = _require_boolean(self, target, purpose)
                if isinstance(own := self[target], MultistateFunction) and (renaming := twin_renaming(own)):
                    warnings.warn(f"target {target}: {renaming}", stacklevel=2)
                order, graph = diagram_of(function)
                rules[name] = Diagram(new(order), graph), new(function.variables)
        comments = [f"# {new} was named {old!r}\n" for old, new in renamed.items()]
        above = {renamed.get(target, target): text for target, text in self._comments().items()}
        return write_bnet(rules, above, brief=False) + "".join(comments)

    def _comments(self) -> Mapping[str, str]:
        """Return what a written file is to say above the rules of some targets."""
        return dict.fromkeys(self._undetermined, UNDETERMINED)

    def to_networkx(self, *, flat: bool = False, measures: Iterable[str] = ()) -> "networkx.DiGraph":
        """Make a graph of the wiring, with an edge from each regulator to its target.

        A target has the columns that `analyze` gives a rule as its attributes, and an edge has those of a
        regulator. The other nodes have only a ``class``, which is ``"input"`` or ``"skipped"``. A column that
        a limit leaves empty is ``None``.

        Args:
            flat: Whether to keep to text and numbers, so that NetworkX can write the graph as GraphML, GEXF
                or GML. A list is then joined as in a CSV file, and an empty cell is left out.
            measures: The measures whose columns to add, as for `analyze`. With ``"edge_effectiveness"``, each
                edge has an ``effectiveness``, and with ``"activities"`` an ``activity``. They are fractions,
                or floats if the graph is ``flat``.

        Returns:
            A ``networkx.DiGraph``.

        Raises:
            LimitError: The layers of a rule cannot be found within the `limits`.
            ValueError: There is no measure of that name.

        >>> from bddcanal import Model
        >>> wiring = Model({"y": "a & (!b | c)"}).to_networkx()
        >>> wiring.nodes["y"]["depth"], wiring.edges["b", "y"]["sign"], wiring.edges["b", "y"]["layer"]
        (3, 'inhibiting', 2)
        """
        from networkx import DiGraph

        measures = check_measures(measures)
        wiring = DiGraph()
        for kind, names in (("target", self), ("skipped", self._skipped), ("input", self._inputs)):
            wiring.add_nodes_from((name, {"class": kind}) for name in names)
        schedule = Schedule()
        for target, rule in rules_of(self).items():
            try:
                cells, regulators = rule_and_regulators(peel_any(rule, schedule, diagram=True), measures)
            except LimitError as error:
                raise LimitError(f"target {target}: {error}") from None
            if flat:
                cells = flat_cells(cells)
                regulators = {name: flat_cells(edge) for name, edge in regulators.items()}
            wiring.add_node(target, **cells)
            wiring.add_edges_from((name, target, edge) for name, edge in regulators.items())
        return wiring

    def _rule(self, target: str) -> Rule:
        if target in self._skipped:
            raise KeyError(f"{target} was skipped: {self._skipped[target]}")
        return self._rules[target]

    def __getitem__(self, target: str) -> _Value:
        if (function := self._built.get(target)) is None:
            rule = self._rules.get(target)
            try:  # a term is the usual case, which two further calls would slow
                function = build_function(rule) if type(rule) is Term else rule_function(self._rule(target))
            except LimitError as error:
                raise LimitError(f"target {target}: {error}") from None
            self._built[target] = function
        return function

    def __contains__(self, target: object) -> bool:
        return target in self._rules

    def __iter__(self) -> Iterator[str]:
        return iter(self._rules)

    def __len__(self) -> int:
        return len(self._rules)

    def __repr__(self) -> str:
        return f"<Model: {len(self)} rules, {len(self._inputs)} inputs, {len(self._skipped)} skipped>"

    def _repr_html_(self) -> str:
        schedule = Schedule()
        rows = [self._describe(target, schedule) for target in islice(self, _MAX_SHOWN)]
        if len(self) > _MAX_SHOWN:
            rows.append((and_more(len(self) - _MAX_SHOWN), *[""] * 6))
        rows += [(target, f"skipped: {cause}", *[""] * 5) for target, cause in self._skipped.items()]
        return html_table(("target", "rule", "inputs", "depth", "layers", "core", "class"), rows)

    def _describe(self, target: str, schedule: Schedule) -> tuple[object, ...]:
        rule = self._rules[target]
        try:
            known = peel_any(rule, schedule, diagram=False)
        except LimitError as error:
            return target, error, *[""] * 5
        if isinstance(rule, Cases | MultistateFunction):
            form = decompose(known if isinstance(known, MultistateFunction) else known.function)
            text = "; ".join(str(form).splitlines())
        else:
            text = shown_rule(rule, _MAX_SHOWN_CHARACTERS)
        cells = plain_cells(known)
        sizes, core = " ".join(map(str, cells["layers"])), "" if cells["core"] is None else cells["core"]
        return target, text, cells["inputs"], cells["depth"], sizes, core, cells["class"]

    def _state(self) -> Any:
        rules = {target: store_rule(rule) for target, rule in self._rules.items()}
        return rules, self._inputs, dict(self._skipped), self._warnings, self._built, self._undetermined

    @classmethod
    def _from_state(cls, state: Any) -> Self:
        netlists: dict[int, Any] = {}
        model = cls._from_parts(
            {name: restore_rule(rule, netlists) for name, rule in state[0].items()}, *state[1:4], *state[5:]
        )
        model._built.update(*state[4:5])  # up to format 2, a function took the place of its text
        return model


def make_model(
    rules: dict[str, Rule],
    inputs: tuple[str, ...],
    skipped: Mapping[str, str],
    warnings: tuple[str, ...],
    undetermined: tuple[str, ...],
) -> Model:
    """Make a Model from parts that a reader or the fitter has already checked."""
    return Model._from_parts(rules, inputs, skipped, warnings, undetermined)


def rules_of(model: Model) -> Mapping[str, Rule]:
    """Return the rules by target, without building those that are not built yet."""
    return FrozenDict(model._rules | model._built)


def with_rules(model: Model, functions: Mapping[str, BooleanFunction], warnings: tuple[str, ...]) -> Model:
    """Copy a model with some rules replaced. The others keep their text, and their diagrams if built."""
    rules = {**model._rules, **functions}
    undetermined = tuple([target for target in model._undetermined if not rule_names(rules[target])])
    copy = make_model(rules, model.inputs, model.skipped, warnings, undetermined)
    copy._built.update({target: f for target, f in model._built.items() if target not in functions})
    return copy


def nodes_of(model: Model) -> Collection[str]:
    return dict.fromkeys(chain(model, model.skipped, model.inputs))


def neighbourhood(model: Model, nodes: Collection[str]) -> set[str]:
    """Return some nodes together with their regulators and their targets."""
    centres, found = set(nodes), set(nodes)
    for target, rule in model._rules.items():
        names = rule_names(rule)
        if target in centres:
            found.update(names)
        elif not centres.isdisjoint(names):
            found.add(target)
    return found


def fix_nodes(
    model: Model, values: Mapping[str, Any], *, propagate: bool = True, where: str = "the model"
) -> tuple[Model, Knockout]:
    """Return what `Model.fix` does, and an account of the changes. An error names the model as ``where``."""
    with public_errors():
        check_nodes(values, nodes_of(model), where)
    knockout = knock_out(model._rules, model.skipped, values, model._undetermined, propagate=propagate)
    fixed = make_model(
        knockout.rules,
        tuple([name for name in model.inputs if name not in values]),
        {target: cause for target, cause in model.skipped.items() if target not in values},
        tuple(dict.fromkeys(model.warnings + knockout.warnings)),
        tuple([target for target in model._undetermined if target not in values]),
    )
    fixed._built.update(
        {target: f for target, f in model._built.items() if knockout.rules[target] is model._rules[target]}
    )
    return fixed, knockout


def screen_of(model: Model, background: Mapping[str, int]) -> Screen:
    return Screen(nodes_of(model), rules_of(model), model.skipped, model._undetermined, background)


def as_model(value: Any) -> Model:
    return value if isinstance(value, Model) else Model(value)


def boolean_rule(model: Model, target: str) -> BooleanFunction | None:
    """Return a rule's function, or ``None`` if the target or an input has more than two levels."""
    function: Function = model[target]
    return boolean_twin(function) if isinstance(function, MultistateFunction) else function


def boolean_rules(model: Model, purpose: str) -> dict[str, BooleanFunction]:
    """Return the function of every target, for a purpose that cannot do without one."""
    _require_every_rule(model, purpose)
    return {target: _require_boolean(model, target, purpose) for target in model}


def _require_every_rule(model: Model, purpose: str) -> None:
    for target, cause in model.skipped.items():
        raise ValueError(f"{purpose} needs every rule, and that of {target} was skipped: {cause}")


def _require_boolean(model: Model, target: str, purpose: str) -> BooleanFunction:
    if (function := boolean_rule(model, target)) is None:
        raise ValueError(f"{purpose} needs Boolean rules, and that of {target} is multi-valued")
    return function


def _as_rule(target: str, rule: FunctionLike) -> Rule:
    """Read a rule now, so that a fault shows at once and names its target, but build no written one."""
    if isinstance(rule, MultistateFunction | Term):
        return rule
    try:
        if isinstance(rule, PeerTable):
            return BooleanFunction.from_truth_table(*rule)
        if isinstance(rule, str):
            return parse(rule)
        return written_of(rule) if isinstance(rule, Formula) else as_rule(rule)
    except ParseError as error:
        error.target = target
        raise
    except (TypeError, ValueError, LimitError) as error:
        raise type(error)(f"target {target}: {error}") from None
