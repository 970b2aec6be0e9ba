"""XML as a tree that remembers its lines. A file that declares an entity is refused, so none is ever expanded."""

from dataclasses import dataclass
from xml.parsers import expat

from reliability.errors import InputError

DEEPEST, MOST_ELEMENTS, LARGEST_FILE, LONGEST_NAME = 100, 2_000_000, 100 << 20, 1000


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
    if len(content) > LARGEST_FILE:
        raise InputError(f"{file}: an Open-PSA file may be at most {LARGEST_FILE >> 20} MB.")
    if content.count(b"<") - content.count(b"</") > MOST_ELEMENTS:
        raise InputError(f"{file}: an Open-PSA file may have at most {MOST_ELEMENTS} XML elements.")
    parser = expat.ParserCreate()
    # A default that a DTD gives an attribute would be copied into every element.
    parser.specified_attributes = True
    stack, pieces = [Node("", {}, [], file, 0)], list[str]()

    def start(tag: str, attributes: dict[str, str]) -> None:
        node = Node(tag, attributes, [], file, parser.CurrentLineNumber)
        if len(stack) > DEEPEST:
            raise node.refusal(f"nested more than {DEEPEST} deep.")
        if len(attributes.get("name", "")) > LONGEST_NAME:
            raise node.refusal(f"a name may have at most {LONGEST_NAME} characters.")
        stack[-1].children.append(node)
        stack.append(node)
        if tag == "label":
            parser.CharacterDataHandler = pieces.append

    def end(tag: str) -> None:
        if (node := stack.pop()).tag == "label":
            node.text, parser.CharacterDataHandler = "".join(pieces), None
            pieces.clear()

    def entity(name: str, *_: object) -> None:
        raise InputError(f"{file}, line {parser.CurrentLineNumber}: the XML entity '{name}' is not expanded.")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        parser.Parse(content, True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(f"{file} is not well-formed XML: {error}.") from None
    return stack[0].children[0]
