"""Write the dispatch, extension and feature tables from vk.xml and the markers of runtime/api/entry.h."""
import argparse
import re
import sys
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

CORE_VERSIONS = ("1.0", "1.1")
LEVELS = {"VkInstance": "Instance", "VkPhysicalDevice": "PhysicalDevice", "VkDevice": "Device", "VkQueue": "Device",
          "VkCommandBuffer": "Device"}


@dataclass
class Command:
    result: str
    parameters: str

    def level(self) -> str:
        return LEVELS.get(re.split(r"\W", self.parameters)[0], "Global")


@dataclass
class Registry:
    """Which versions and extensions have a command, and which commands are one under several names."""
    providers: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    canonical: dict[str, str] = field(default_factory=dict)

    def read_xml(self, path: Path) -> None:
        root = ElementTree.parse(path).getroot()
        for command in root.iterfind("commands/command[@alias]"):
            self.canonical[command.attrib["name"]] = command.attrib["alias"]
        for provider in root.findall("feature") + root.findall("extensions/extension"):
            if "vulkan" in provider.get("api", provider.get("supported", "")).split(","):
                name = "core" if provider.tag == "feature" and provider.get("number") in CORE_VERSIONS else None
                for command in provider.iterfind("require/command"):
                    self.providers[command.attrib["name"]].add(name or provider.attrib["name"])

    def read_header(self, path: Path) -> None:
        extension = ""
        for defined, command in re.findall(r"#define (VK_[A-Z]+_[a-z]\w+) 1\b|\bPFN_(vk\w+)[);]", path.read_text()):
            extension = defined or extension
            if command:
                self.providers[command].add(extension)

    def names_of(self, name: str) -> list[str]:
        base = self.canonical.get(name, name)
        return [base] + [alias for alias, target in self.canonical.items() if target == base]


class Tables:
    def __init__(self, source: str, registry: Registry) -> None:
        self.source = source
        self.registry = registry
        self.names: list[str] = []
        self.defined = {name: Command(result, " ".join(parameters.split())) for result, name, parameters in
                        re.findall(r"^VITRINE_ENTRY\s+(\w+)\s+(vk[A-Z]\w+)\(([^)]*)\)",
                                   re.sub(r"\bVKAPI_(ATTR|CALL)\b|/\*.*?\*/", "", source), re.M)}
        self.extensions = sorted((name, level.capitalize(), revision) for level, name, revision in
                                 re.findall(r"^VITRINE_(INSTANCE|DEVICE)_EXTENSION\((\w+),\s*(\w+)\)", source, re.M))

    def name_offset(self, name: str) -> int:
        self.names.append(name)
        return sum(len(earlier) + 1 for earlier in self.names[:-1])

    def enabled_by(self, name: str) -> list[str]:
        providers = self.registry.providers[name]
        if "core" in providers:
            return ["CommandEntry::kCore"]
        return [str(index) for index, (extension, _, _) in enumerate(self.extensions) if extension in providers]

    def implementations(self) -> dict[str, str]:
        aliases = {alias: name for name in self.defined for alias in self.registry.names_of(name)}
        return aliases | {name: name for name in self.defined}

    def command_rows(self) -> list[str]:
        rows = []
        for name, target in sorted(self.implementations().items()):
            if not self.registry.providers[name] and name == target:
                sys.exit(f"{name} is neither in vk.xml nor in vulkan_extensions.h")
            if enabled_by := self.enabled_by(name):
                either = ", ".join((enabled_by + ["CommandEntry::kNever"])[:2])
                rows.append(f"{{{self.name_offset(name)}, Level::{self.defined[target].level()}, {{{either}}}, "
                            f"PFN_vkVoidFunction({target})}},")
        return rows

    def alias_definitions(self) -> list[str]:
        """Static programs can call an advertised alias directly."""
        lines = []
        for name, target in sorted(self.implementations().items()):
            if name != target and self.enabled_by(name):
                prototype = self.defined[target]
                types = [re.sub(r"^(.*[\s*])\w+$", r"\1", text.strip()) for text in prototype.parameters.split(",")]
                parameters = ", ".join(f"{text} a{index}" for index, text in enumerate(types))
                arguments = ", ".join(f"a{index}" for index in range(len(types)))
                lines.append(f"VITRINE_ENTRY {prototype.result} {name}({parameters}) {{ return {target}({arguments}); }}")
        return lines

    def feature_rows(self) -> list[str]:
        rows = []
        for kind, members in re.findall(r"^VITRINE_FEATURES\(\s*\w+,\s*(\w+),([^)]*)\)", self.source, re.M):
            values = re.findall(r"=\s*(true|false)", members)
            supported = sum(1 << index for index, value in enumerate(values) if value == "true")
            rows.append(f"{{{kind}, {len(values)}, {supported}}},")
        return rows

    def properties_function(self) -> list[str]:
        found = re.findall(r"^VITRINE_PROPERTIES\(\s*(\w+),\s*(\w+)\)", self.source, re.M)
        return [*(f"void fillProperties(PhysicalDevice&, {structure}&);" for structure, _ in found),
                "void fillChainedProperties(PhysicalDevice& physicalDevice, VkBaseOutStructure& properties) {",
                "switch (int(properties.sType)) {",
                *(f"case {kind}: return fillProperties(physicalDevice, reinterpret_cast<{structure}&>(properties));"
                  for structure, kind in found), "}}"]

    def render(self) -> str:
        extension_rows = [f"{{{self.name_offset(name)}, {revision}, Level::{level}}},"
                          for name, level, revision in self.extensions]
        lines = ["// Generated by generate_tables.py.", '#include "runtime/api/extensions.h"', *self.alias_definitions(),
                 "namespace vitrine {", f"static_assert({len(extension_rows)} <= ExtensionSet::kCapacity);"]
        for kind, rows in (("Extension", extension_rows), ("Command", self.command_rows()),
                           ("Feature", self.feature_rows())):
            lines += [f"static const {kind}Entry k{kind}s[] = {{", *rows, "};",
                      f"std::span<const {kind}Entry> {kind.lower()}Table() {{ return k{kind}s; }}"]
        lines += ["const char* nameAt(uint16_t offset) { return &", *(f'"{name}\\0"' for name in self.names),
                  "[offset]; }"]
        return "\n".join([*lines, *self.properties_function(), "}", ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("output", "registry", "header"):
        parser.add_argument(name, type=Path)
    parser.add_argument("sources", type=Path, nargs="+")
    arguments = parser.parse_args()
    registry = Registry()
    registry.read_xml(arguments.registry)
    registry.read_header(arguments.header)
    source = "\n".join(path.read_text(encoding="utf-8") for path in arguments.sources)
    arguments.output.write_text(Tables(source, registry).render())


if __name__ == "__main__":
    main()
