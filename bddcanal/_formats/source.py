"""What a reader finds in a file, before any diagram is built."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from itertools import filterfalse

from .._errors import BddcanalError, LimitError, Message, ParseError, as_limit_error, as_message, shorten
from .._rules import Rule, rule_names
from .._syntax.dialect import Dialect
from .._syntax.netlist import Cone
from .._syntax.parser import parse
from .._syntax.term import Term


@dataclass(slots=True)
class Source:
    """The rules of one file, and what is wrong with it.

    A bad rule costs only itself. Every target that the file defines is in ``lines``. It is also in ``rules``
    if it was read, or in ``skipped`` if it is no function that we can analyse, and otherwise there is an
    error.
    """

    file: str | None
    multistate: bool = False  # whether to read multi-valued rules, rather than skip them
    listed: Sequence[str] = ()  # inputs that another file lists
    rules: dict[str, Rule] = field(default_factory=dict)
    skipped: dict[str, Message] = field(default_factory=dict)  # target -> why its rule is no Boolean function
    errors: list[BddcanalError] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)  # one for each finding, not yet grouped by cause
    species: list[str] = field(default_factory=list)  # names that the file declares, with a rule or not
    lines: dict[str, int] = field(default_factory=dict)  # target -> where it is defined
    undetermined: tuple[str, ...] = ()  # targets whose constants only hold the place of an unknown rule
    empty_rules: int = 0  # how many of the errors are about a target whose rule is empty
    known_inputs: tuple[str, ...] | None = None  # see `inputs`; a reader that has them at hand may set them

    def error(self, cause: str, line: int | None = None, target: str | None = None) -> ParseError:
        return ParseError(cause, file=self.file, line=line, target=target)

    def fail(self, cause: str, line: int, target: str | None = None) -> None:
        self.errors.append(self.error(cause, line, target))

    def fail_empty(self, target: str, line: int) -> None:
        self.empty_rules += 1
        self.fail("the target has no rule", line, target)

    def unexpected(self, text: str, line: int, wanted: str, hint: str = "") -> None:
        self.fail(f"expected {wanted} but found {shorten(text.strip())!r}{hint}", line)

    def warn(
        self,
        cause: str,
        line: int | None = None,
        target: str | None = None,
        *,
        subject: str = "",
        **particulars: object,
    ) -> None:
        """Note a guess or a likely mistake. `Message` explains the arguments."""
        self.warnings.append(Message(cause, particulars, self.file, line, target=target, subject=subject))

    def pass_on_doubts(self) -> None:
        """Make warnings of what the parser has doubted in the rules. Call it once, when reading is done."""
        for target, rule in self.rules.items():
            if type(rule) is Term and rule.doubts:
                line = self.lines.get(target)
                self.warnings += [
                    each._replace(file=self.file, line=line, target=target) for each in rule.doubts
                ]

    def define(self, target: str, line: int) -> bool:
        """Note where a target is defined. A second definition is an error, and then neither counts."""
        if target not in self.lines:
            self.lines[target] = line
            return True
        self.rules.pop(target, None)
        self.skipped.pop(target, None)
        self.fail(
            f"the target is defined twice, on line {self.lines[target]} and on line {line}", line, target
        )
        return False

    def parse(
        self, target: str, line: int, text: str, start: int, dialect: Dialect, declared: Container[str]
    ) -> Term | None:
        """Read the rule that begins at ``start`` in a text, whose first line has the number ``line``."""
        try:
            term = self.rules[target] = parse(text, dialect, declared, start)
        except ParseError as error:
            error.file, error.line, error.target = self.file, line + (error.line or 1) - 1, target
            self.errors.append(error.with_traceback(None))
        except LimitError as error:
            self.errors.append(
                as_limit_error(as_message(error)._replace(file=self.file, line=line, target=target))
            )
        else:
            return term
        return None

    def skip(self, target: str, cause: str, **particulars: object) -> None:
        """Leave out a target that is already defined, since its rule is no function that we can analyse."""
        self.rules.pop(target, None)
        self.skipped[target] = Message(cause, particulars, self.file, self.lines.get(target), target=target)

    def inputs(self) -> tuple[str, ...]:
        """Return the names that have no rule, in order of first appearance. Call it when reading is done."""
        if self.known_inputs is None:
            self.known_inputs = tuple(dict.fromkeys(filterfalse(self.lines.__contains__, self._names())))
        return self.known_inputs

    def _names(self) -> list[str]:
        names = list(self.species)
        for rule in self.rules.values():
            if isinstance(rule, Term):
                names += rule.names
            elif not isinstance(rule, Cone):  # a circuit declares its inputs, and a cone is slow to list them
                names += rule_names(rule)
        return names
