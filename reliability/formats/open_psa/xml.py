"""XML as a tree that remembers its lines. A file that declares an entity is refused, so none is ever expanded."""

from dataclasses import dataclass
from xml.parsers import expat

from reliability.errors import InputError

DEEPEST = 100


@dataclass(slots=True)
class Node:
    tag: str
    attributes: dict[str, str]
    children: list["Node"]
    file: str
    line: int
    text: str = ""

    def refusal(self, complaint: str) -> InputError:
        return InputError(f"{self.file}, line {self.line}: {complaint}")

    def unsupported(self) -> InputError:
        return self.refusal(
            f"<{self.tag}> is not supported here. Bathtub reads fault trees, their data and common-cause groups."
        )

    def __getitem__(self, attribute: str) -> str:
        if attribute not in self.attributes:
            raise self.refusal(f"<{self.tag}> needs the attribute '{attribute}'.")
        return self.attributes[attribute].strip()

    def whole(self, attribute: str) -> int:
        if not self[attribute].isdecimal() or len(self[attribute]) > 9:
            raise self.refusal(f"'{attribute}' of <{self.tag}> should be a whole number, not '{self[attribute][:30]}'.")
        return int(self[attribute])

    @property
    def content(self) -> list["Node"]:
        return [child for child in self.children if child.tag != "label" and child.tag != "attributes"]

    def only(self, what: str) -> "Node":
        if len(content := self.content) != 1:
            raise self.refusal(
                f"'{self.attributes.get('name', self.tag)}' needs exactly one {what}, and has {len(content)}."
            )
        return content[0]

    def notes(self) -> dict[str, str]:
        """The label, under 'label', and the named attributes."""
        notes = {}
        for child in self.children:
            if child.tag == "label":
                notes["label"] = " ".join(child.text.split())
            elif child.tag == "attributes":
                notes.update({item["name"]: item.attributes.get("value", "") for item in child.children})
        return notes


def parse(file: str, content: bytes) -> Node:
    parser = expat.ParserCreate()
    stack = [Node("", {}, [], file, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        node = Node(tag, attributes, [], file, parser.CurrentLineNumber)
        if len(stack) > DEEPEST:
            raise node.refusal(f"nested more than {DEEPEST} deep.")
        stack[-1].children.append(node)
        stack.append(node)
        if tag == "label":
            parser.CharacterDataHandler = text

    def text(piece: str) -> None:
        stack[-1].text += piece

    def end(tag: str) -> None:
        if stack.pop().tag == "label":
            parser.CharacterDataHandler = None

    def entity(name: str, *_: object) -> None:
        raise InputError(f"{file}, line {parser.CurrentLineNumber}: the XML entity '{name}' is not expanded.")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        parser.Parse(content, True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(f"{file} is not well-formed XML: {error}.") from None
    return stack[0].children[0]
