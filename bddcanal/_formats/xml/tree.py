"""Read XML into a tree without recursion, entities or anything external."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from ..._errors import LimitError, ParseError
from ..._limits import MAX_NESTING
from ..source import Source


@dataclass(slots=True, eq=False, repr=False)
class Element:
    """An element. Tags and attributes have their local names, without a namespace prefix."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""  # before the first child
    tail: str = ""  # after the end, kept only for the <sep/> between the parts of a number

    def all(self, *path: str) -> Iterator["Element"]:
        """Yield the descendants at the end of a path of tags."""
        for child in self.children:
            if child.tag == path[0]:
                yield from child.all(*path[1:]) if path[1:] else [child]

    def walk(self) -> Iterator["Element"]:
        """Yield the element and all its descendants, in no particular order."""
        stack = [self]
        while stack:
            element = stack.pop()
            yield element
            stack += element.children


def read_xml(text: str, source: Source, format: str, root: str, ignored: Container[str]) -> Element:
    """Return the document, whose one child is ``root``. Elements with an ``ignored`` tag are left out."""
    from xml.parsers import expat

    body = text.lstrip()  # a blank line before the declaration is not well-formed, but harmless
    blank_lines = text.count("\n", 0, len(text) - len(body))
    parser = expat.ParserCreate()
    parser.buffer_text = True
    document = Element("", {}, 0)
    stack: list[Element | None] = [document]

    def line() -> int:
        return parser.CurrentLineNumber + blank_lines

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_NESTING:
            raise LimitError(
                f"{source.file or 'the XML'}: elements nest deeper than the limit of {MAX_NESTING:,}"
            )
        tag, parent, element = name.rpartition(":")[2], stack[-1], None
        if parent is not None and tag not in ignored:
            local = {key.rpartition(":")[2]: value.strip() for key, value in attributes.items()}
            parent.children.append(element := Element(tag, local, line()))
        stack.append(element)

    def characters(data: str) -> None:
        if (element := stack[-1]) is None:
            return
        if not element.children:
            element.text += data
        elif element.children[-1].tag == "sep":
            element.children[-1].tail += data

    def refuse_entity(*_: object) -> None:
        raise source.error("the XML declares or uses an entity, which is not read, for safety", line())

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        cause = f"the XML is not well-formed: {expat.ErrorString(error.code)}"
        raise ParseError(
            cause, file=source.file, line=error.lineno + blank_lines, column=error.offset + 1
        ) from None
    if (found := document.children[0].tag if document.children else None) != root:
        raise source.error(f"this is XML, but not {format}: its root is <{found}>")
    return document
