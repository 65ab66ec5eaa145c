"""The messages of a batch: told as each model is done, and only counted once they grow many."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from .._errors import Message, counted, grouped, listed, shorten
from .._studies.batch import Findings, Messages
from .._studies.copies import count_copies, describe_copies
from .console import say

# With these, a folder of any size fills about one screen.
_FILES_PER_CAUSE = 3
_FILES_PER_KIND = 10
_MAX_LISTED = 10  # files in a line that counts them
_MAX_COPIES = 3  # that are named one by one
_NOUNS = {"warning": "warnings", "skipped": "skipped rules", "error": "errors"}


class Reporter:
    """Call it with each model's messages, and then ``close`` it. All is told about the ``named`` paths."""

    def __init__(self, named: Collection[str]) -> None:
        self._named = {*named, ", ".join(named), None}
        self._told: dict[str, set[str]] = defaultdict(set)  # the files, by kind
        self._told_of_cause: dict[tuple[str, str], set[str]] = defaultdict(set)
        self._held: dict[str, dict[str, None]] = defaultdict(dict)  # the files, by kind, in order

    def __call__(self, messages: Messages) -> None:
        self._say("warning", messages.warnings)
        self._say("skipped", grouped(messages.skipped))
        self._say("error", messages.errors)

    def _say(self, kind: str, messages: Sequence[Message]) -> None:
        for message in messages:
            if message.file in self._named or self._admit(kind, message):
                say(kind, message)
            else:
                self._held[kind][str(message.file)] = None

    def _admit(self, kind: str, message: Message) -> bool:
        """Tell whether a message still gets a line of its own, and count it if so."""
        file, of_kind, of_cause = (
            str(message.file),
            self._told[kind],
            self._told_of_cause[kind, message.cause],
        )
        # Templates are few, so each may be heard once. A literal cause may differ in every file.
        is_news = bool(message.particulars) and not of_cause
        has_turn = len(of_kind | {file}) <= _FILES_PER_KIND or file in of_kind
        if not (is_news or (has_turn and len(of_cause | {file}) <= _FILES_PER_CAUSE)):
            return False
        of_kind.add(file)
        of_cause.add(file)
        return True

    def close(self, found: Findings, unique: bool) -> None:
        """Say what concerns the run as a whole."""
        if found.passed_over:
            names = shorten(", ".join(found.passed_over), 300)
            files = counted(len(found.passed_over), "file")
            say("note", f"passed over {files} in no format that bddcanal reads: {names}")
        if sum(map(len, found.copies.values())) > _MAX_COPIES:
            say("note", count_copies(found.copies, unique))
        else:
            say("note", *describe_copies(found.copies, unique))
        self._say("warning", _across_files(found.about_no_model))
        for kind, noun in _NOUNS.items():
            if held := list(self._held[kind]):
                files, names = counted(len(held), "file"), listed(held, _MAX_LISTED)
                say(kind, f"further {noun} in {files} are not shown: {names}; name the files to see them all")


def _across_files(messages: Sequence[Message]) -> list[Message]:
    """Fold the messages of each cause into one, whatever their files."""
    groups: dict[str, list[Message]] = {}
    for message in messages:
        groups.setdefault(message.cause, []).append(message._replace(subject=str(message.file)))
    return [first._replace(others=tuple(others)) for first, *others in groups.values()]
