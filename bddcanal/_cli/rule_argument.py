"""Find the one rule that ``bddcanal rule`` is to explain."""

import os
import re
from typing import NamedTuple

from .._errors import BddcanalError, ParseError, as_message, describe_place, grouped, shorten
from .._files.document import Document, open_document
from .._files.suffixes import content_suffix
from .._formats.catalog import BY_SUFFIX
from .._formats.recognition import find_candidates, read_as, read_candidate
from .._formats.source import Source
from .._formula import shown_rule
from .._function import BooleanFunction
from .._knockouts import check_nodes, settings_text
from .._multistate.conditions import Cases
from .._multistate.function import MultistateFunction
from .._rules import Rule
from .._studies.knockouts import Settings, fix_source, source_nodes
from .._syntax.dialect import AEON, ARITHMETIC_ADVICE, POLYNOMIAL, QUOTED, quote
from .._syntax.parser import parse
from .._syntax.products import polynomial_warnings
from .._syntax.slips import typed_doubts
from .._syntax.term import Term
from .console import UsageError, checking_arguments, say
from .knockouts import say_knockouts
from .shell import quoted

NOTATIONS = {
    "polynomial": 'TEXT is a polynomial over GF(2), such as "x*y + x + 1"',
    "truth-table": "TEXT lists the outputs, such as 00010111, from the row of zeros on; x1 changes slowest",
}
_BETWEEN_BITS = r"[][(),\s]"
_MAX_TITLE = 2000  # characters
_SHARED_SUFFIXES = (".txt", ".csv", ".tsv", ".xml", ".xlsx", ".zip")  # which models have, among other files
# How a line of a model file begins: perhaps a rank, then a target, and then one of the signs = *= , : <-
_DEFINITION = r"""\s*(?:\d+\s*:\s*)?(?:"[^"]*"|[^\s=,(&|!<]+?)\s*(?:\*?\s*(?<!>)=(?![=>])|,|:|<-(?!>))"""

_ARROW_DEFINITION = r"""\s*(?:"[^"]*"|[^\s=,(&|!<+*"]+)\s*<-(?!>)"""  # which is no comparison with a negative


class GivenRule(NamedTuple):
    title: str  # the rule as the report shows it
    rule: Rule
    target: str = ""  # empty for a bare rule
    fixed: str = ""  # the nodes of its model that were fixed, with their values


def rule_in_notation(text: str, notation: str) -> GivenRule:
    """Read one of `NOTATIONS`."""
    text = open_document("-").text if text == "-" else text
    if notation == "polynomial":
        term = parse(text, POLYNOMIAL)
        say("warning", *polynomial_warnings(text, term.names))
        return GivenRule(text, _announced(term))
    return GivenRule(text, BooleanFunction.from_truth_table(list(re.sub(_BETWEEN_BITS, "", text))))


def rule_from_text(text: str, format: str | None, multistate: bool) -> GivenRule:
    """Read a rule, or a line pasted from a model file."""
    if text == "-":
        document = open_document("-")
    else:
        _refuse_file_name(text)
        document = Document.from_text(text)
    if format is None and (update := re.match(r"\s*\$([^\s:]+)\s*:(?=[^$]*\Z)", document.text)):
        # A line of AEON's comes without the regulations that would say which names are variables.
        return GivenRule(document.text, _announced(parse(document.text, AEON, (), update.end())), update[1])
    if format is None and not re.match(_ARROW_DEFINITION, document.text):
        try:
            return GivenRule(document.text, _announced(parse(document.text)))
        except ParseError as error:
            if not any(re.match(_DEFINITION, line) for _, line in document.head_lines[:1]):
                error.cause = _with_advice(error.cause, document.text)
                raise
    source = read_as(document, format, multistate)
    if source.errors:
        raise source.errors[0]
    if len(source.lines) > 1:
        raise BddcanalError(
            f"this is a model of {len(source.lines):,} rules; choose one with --model FILE --target NAME, "
            "or use bddcanal analyze"
        )
    (target,) = source.lines
    return GivenRule(document.text, _rule(source, target), target)


def _announced(term: Term) -> Term:
    say("warning", *grouped(typed_doubts(term)))
    return term


def _with_advice(cause: str, text: str) -> str:
    """Say how a text that is no rule could be read."""
    if re.fullmatch("[01]{2,}", re.sub(_BETWEEN_BITS, "", text)):
        return f"{cause}; --truth-table reads a list of outputs"
    bare = re.sub(QUOTED, "", text)
    if "+" not in bare and "*" not in bare:  # f(a) is a polynomial too, but hardly meant as one
        return cause
    try:
        parse(text, POLYNOMIAL)
    except ParseError:
        return cause
    finding = cause.removesuffix(f": {ARITHMETIC_ADVICE}")
    if "+" not in bare:
        return f"{finding}; write & for *, or use --polynomial"
    return (
        f"{finding}; if + means 'or', write | for + and & for *; "
        "only if it means 'exclusive or', use --polynomial"
    )


def _refuse_file_name(text: str) -> None:
    """A file's name is also a rule of one variable, which is never what was meant."""
    suffix = content_suffix(text)
    if os.path.exists(text):
        problem = f"{text} is a {'folder' if os.path.isdir(text) else 'file'}, not a rule"
    elif (suffix in BY_SUFFIX or suffix in _SHARED_SUFFIXES) and not re.search(r"[\s&|!^(=,]", text):
        problem = f"{text} looks like the name of a file, though there is none"
    else:
        return
    path, variable = quoted(text), quoted(f"({quote(text)})")
    raise UsageError(
        f"{problem}\n"
        f"  to explain one of its rules:  bddcanal rule --model {path} --target NAME\n"
        f"  to analyse all of them:       bddcanal analyze {path}\n"
        f"  for a variable of that name:  bddcanal rule {variable}"
    )


def rule_from_model(
    path: str, target: str | None, format: str | None, multistate: bool, settings: Settings
) -> GivenRule:
    """Take a rule from a model, whose other rules may have faults. A model of one rule needs no target."""
    sources = [
        found
        for candidate in find_candidates([path])
        for found in read_candidate(candidate, format, multistate=multistate)
        if isinstance(found, Source)
    ]
    if len(sources) != 1:
        raise BddcanalError(f"{path} holds {len(sources):,} models, and --model takes one")
    (source,) = sources
    if target is None and len(source.lines) == 1:
        (target,) = source.lines
    fixed = settings(source_nodes(source))
    if fixed and source.lines:
        with checking_arguments():
            check_nodes(fixed, source_nodes(source), path)
            say_knockouts([(path, fix_source(source, fixed))])
    if target is None or target not in source.lines:
        if source.errors:  # the target may be on a line that could not be read
            raise source.errors[0]
        raise UsageError(_no_such_target(source, target))
    rule = _rule(source, target)
    if isinstance(rule, Cases | MultistateFunction):
        return GivenRule(target, rule, target, settings_text(fixed))
    return GivenRule(f"{target} = {shown_rule(rule, _MAX_TITLE)}", rule, target, settings_text(fixed))


def _no_such_target(source: Source, target: str | None) -> str:
    from difflib import get_close_matches

    targets = shorten(", ".join(source.lines), 400)
    if target is None:
        return f"name one of the targets of {source.file}: {targets}"
    if target in source.inputs():
        return f"{target} is an input of {source.file}, so it has no rule; the targets are {targets}"
    by_lower_case = {name.lower(): name for name in source.lines}
    close = [by_lower_case[name] for name in get_close_matches(target.lower(), by_lower_case)]
    hint = f"did you mean {' or '.join(close)}?" if close else f"it has {targets}"
    return f"{source.file} has no target {target!r}; {hint}"


def _rule(source: Source, target: str) -> Rule:
    """Return a target's rule, and pass on what reading had to say about it."""
    if target in source.skipped:
        raise BddcanalError(str(source.skipped[target]))
    if target not in source.rules:
        place = describe_place(source.file, source.lines[target], None, target)
        own = [error for error in source.errors if as_message(error).target == target]
        raise own[0] if own else BddcanalError(f"{place}: this rule is among those that cannot be read")
    for about in (None, target):  # first the file as a whole
        say("warning", *grouped(message for message in source.warnings if message.target == about))
    if source.errors:
        say("warning", f"the model has faults elsewhere, such as: {source.errors[0]}")
    return source.rules[target]
