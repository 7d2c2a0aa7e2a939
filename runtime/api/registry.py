"""Read what the tables need from vk.xml, in the forms that it has had since Vulkan-Headers 1.3.239."""
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element


def for_vulkan(parent: Element, path: str) -> list[Element]:
    """Without what belongs to Vulkan SC alone, or is only reserved."""
    return [found for found in parent.iterfind(path)
            if "vulkan" in found.get("api", found.get("supported", "vulkan")).split(",")]


def text_of(element: Element) -> str:
    return "".join(element.itertext()).strip()


def holds(condition: str, has: Callable[[str], bool]) -> bool:
    """Evaluate a `depends` expression: + is "and", a comma is "or", and both bind from left to right."""
    def evaluate(tokens: Iterator[str]) -> bool:
        value, operator = True, "+"
        for token in tokens:
            if token == ")":
                break
            if token in "+,":
                operator = token
                continue
            operand = evaluate(tokens) if token == "(" else has(token)
            value = value and operand if operator == "+" else value or operand
        return value
    return evaluate(iter(re.findall(r"[\w:]+|\S", condition)))


@dataclass
class Command:
    result: str
    first_type: str
    parameters: dict[str, str]  # each name with its declaration


@dataclass
class Structure:
    name: str
    structure_type: str
    members: list[str]  # without sType and pNext
    extends: list[str]


class Registry:
    """Of several files, the first that has a name decides what it means."""

    def __init__(self, *paths: Path) -> None:
        self.providers: dict[str, Element] = {}  # versions and extensions
        self.definitions: dict[str, Element] = {}  # commands and types
        for root in (ElementTree.parse(path).getroot() for path in paths):
            for provider in for_vulkan(root, "feature") + for_vulkan(root, "extensions/extension"):
                self.providers.setdefault(provider.attrib["name"], provider)
            for entry in for_vulkan(root, "commands/command") + for_vulkan(root, "types/type"):
                self.definitions.setdefault(entry.get("name", entry.findtext("proto/name", "")), entry)

    def versions(self) -> dict[str, str]:
        """Each name with its number. Newer registries make one version of several parts."""
        return {name: provider.attrib["number"] for name, provider in self.providers.items()
                if provider.tag == "feature"}

    def required(self, provider: str, kind: str, has: Callable[[str], bool]) -> Iterator[str]:
        """The commands or types that a version or an extension brings, given which others are there."""
        for group in for_vulkan(self.providers[provider], "require"):
            if all(holds(group.get(condition, ""), has) for condition in ("depends", "extension", "feature")):
                yield from (entry.attrib["name"] for entry in group.iterfind(kind))

    def promotion(self, extension: str) -> str:
        """The number of the version that it became part of, or nothing."""
        return self.versions().get(self.providers[extension].get("promotedto", ""), "")

    def dependencies(self, extension: str) -> str:
        """As a `depends` expression. Older registries have a list, each of which is required itself or in core."""
        provider = self.providers[extension]
        listed = [f"({name},{self.providers[name].attrib['promotedto']})" if self.promotion(name) else name
                  for name in provider.get("requires", "").split(",") if name]
        return provider.get("depends", "+".join(listed))

    def canonical(self, name: str) -> str:
        alias = self.definitions[name].get("alias") if name in self.definitions else None
        return self.canonical(alias) if alias else name

    def command(self, name: str) -> Command:
        entry = self.definitions[self.canonical(name)]
        return Command(entry.findtext("proto/type", ""), entry.findtext("param/type", ""),
                       {parameter.findtext("name", ""): text_of(parameter) for parameter in for_vulkan(entry, "param")})

    def structure(self, name: str) -> Structure:
        name = self.canonical(name)
        entry = self.definitions.get(name, Element("type"))
        members = for_vulkan(entry, "member")
        names = [member.findtext("name", "sType") for member in members]
        return Structure(name, members[0].get("values", "") if members else "",
                         [member for member in names if member not in ("sType", "pNext")],
                         entry.get("structextends", "").split(","))
