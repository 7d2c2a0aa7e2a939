"""Write the tables of runtime/api/tables.h: python3 -m runtime.api.generate_tables OUTPUT VK_XML"""
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from runtime.api.registry import Registry, Structure, holds
from runtime.api.supported import API_VERSION, EXTENSIONS, FEATURES

LEVELS = {"VkInstance": "Instance", "VkPhysicalDevice": "PhysicalDevice", "VkDevice": "Device", "VkQueue": "Device",
          "VkCommandBuffer": "Device"}
# The newest version that the oldest headers know. Its commands are defined under their core names.
HEADERS_VERSION = "1.3"
LOWEST_CAP = "1.1"
# These hold every property of their version. The structures that were promoted to it are copied out of them.
VERSION_PROPERTIES = [f"VkPhysicalDeviceVulkan1{minor}Properties" for minor in (1, 2, 3)]
RENAMED_PROPERTIES = {"supportedStages": "subgroupSupportedStages", "supportedOperations": "subgroupSupportedOperations",
                      "quadOperationsInAllStages": "subgroupQuadOperationsInAllStages"}


class Tables:
    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.versions = {name: number for name, number in registry.versions().items() if number <= API_VERSION}
        self.extensions = sorted(EXTENSIONS)
        self.names = ""
        if unknown := [name for name in self.extensions if name not in registry.providers]:
            sys.exit(f"{unknown[0]} is neither in vk.xml nor in newer_registry.xml")

    def has(self, provider: str) -> bool:
        return provider in self.versions or provider in EXTENSIONS

    def offered(self, kind: str) -> dict[str, list[str]]:
        """Each command or type with the versions and extensions that bring it: versions first, then by age."""
        by_age = sorted(self.extensions, key=lambda name: int(self.registry.providers[name].attrib["number"]))
        providers = defaultdict(list)
        for provider in [*self.versions, *by_age]:
            for name in dict.fromkeys(self.registry.required(provider, kind, self.has)):
                providers[name].append(provider)
        return providers

    def structures_extending(self, base: str) -> list[Structure]:
        structures = {structure.name: structure for structure in map(self.registry.structure, self.offered("type"))}
        return [structure for structure in structures.values() if base in structure.extends]

    def name_offset(self, *names: str) -> int:
        """Of a run of names, each ended by a zero byte. A run that is there already is shared."""
        run = "".join(f"{name}\0" for name in names)
        if run not in self.names:
            self.names += run
        return self.names.index(run)

    def implementations(self) -> dict[str, str]:
        """Each command with the name that the runtime defines it under: its core name, or else its oldest."""
        core = [command for version, number in self.registry.versions().items() if number <= HEADERS_VERSION
                for command in self.registry.required(version, "command", self.has)]
        offered = self.offered("command")
        defined: dict[str, str] = {}
        for name in [*core, *offered]:
            defined.setdefault(self.registry.canonical(name), name)
        return {name: defined[self.registry.canonical(name)] for name in sorted(offered)}

    def aliases(self) -> Iterator[str]:
        """A static program can call any name directly."""
        for name, target in self.implementations().items():
            if name != target:
                command = self.registry.command(name)
                yield (f"VITRINE_ENTRY {command.result} {name}({', '.join(command.parameters.values())}) "
                       f"{{ return {target}({', '.join(command.parameters)}); }}")

    def fits(self, provider: str, cap: str) -> bool:
        """Whether it is offered when VITRINE_API_VERSION is `cap`: not if it, or what it needs, is of a later version."""
        if provider in self.versions:
            return self.versions[provider] <= cap
        return (provider in EXTENSIONS and not cap < self.registry.promotion(provider) <= API_VERSION
                and holds(self.registry.dependencies(provider), lambda needed: self.fits(needed, cap)))

    def extension_rows(self) -> Iterator[str]:
        for name in self.extensions:
            level = self.registry.providers[name].attrib["type"].capitalize()
            caps = [cap for cap in self.versions.values() if cap >= LOWEST_CAP and self.fits(name, cap)]
            if not caps:
                sys.exit(f"{name} needs {self.registry.dependencies(name)}, which is not supported")
            yield f"{self.name_offset(name)}, {EXTENSIONS[name]}, Level::{level}, {min(caps).partition('.')[2]}"

    def command_rows(self) -> Iterator[str]:
        offered = self.offered("command")
        for name, target in self.implementations().items():
            level = LEVELS.get(self.registry.command(name).first_type, "Global")
            first, *others = offered[name]
            minor = self.versions[first].partition(".")[2] if first in self.versions else "CommandEntry::kNone"
            extensions = [str(self.extensions.index(each)) for each in (first, *others) if each in EXTENSIONS]
            either = ", ".join((extensions + ["CommandEntry::kNone"] * 2)[:2])
            yield f"{self.name_offset(name)}, Level::{level}, {minor}, {{{either}}}, PFN_vkVoidFunction({target})"

    def feature_rows(self) -> Iterator[str]:
        core = self.registry.structure("VkPhysicalDeviceFeatures")
        core.structure_type = "VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2"
        structures = [core, *self.structures_extending("VkPhysicalDeviceFeatures2")]
        if unknown := FEATURES.difference(*(structure.members for structure in structures)):
            sys.exit(f"no supported version or extension has the feature {min(unknown)}")
        for structure in structures:
            supported = sum(1 << index for index, member in enumerate(structure.members) if member in FEATURES)
            absent = self.name_offset(*(member for member in structure.members if member not in FEATURES))
            yield f"{structure.structure_type}, {len(structure.members)}, {absent}, {supported:#x}"

    def properties_case(self, structure: Structure) -> Iterator[str]:
        yield f"case {structure.structure_type}: {{"
        yield f"auto& out = reinterpret_cast<{structure.name}&>(properties);"
        sources = {member: RENAMED_PROPERTIES.get(member, member) for member in structure.members}
        whole = next((name for name in VERSION_PROPERTIES if name != structure.name
                      and set(sources.values()) <= set(self.registry.structure(name).members)), None)
        yield f"void fillProperties(PhysicalDevice&, {whole or structure.name}&);"
        if whole:
            yield f"{whole} all{{}}; fillProperties(physicalDevice, all);"
            yield from (f"std::memcpy(&out.{to}, &all.{source}, sizeof out.{to});" for to, source in sources.items())
        else:
            yield "fillProperties(physicalDevice, out);"
        yield "return; }"

    def lines(self) -> Iterator[str]:
        yield from ("// Generated by generate_tables.py.", "#include <cstring>", '#include "runtime/api/extensions.h"')
        yield from self.aliases()
        yield "namespace vitrine {"
        yield f"const uint32_t kApiVersion = VK_API_VERSION_{API_VERSION.replace('.', '_')} | VK_HEADER_VERSION;"
        yield f"static_assert({len(EXTENSIONS)} <= ExtensionSet::kCapacity);"
        for kind, rows in (("Extension", self.extension_rows()), ("Command", self.command_rows()),
                           ("Feature", self.feature_rows())):
            yield from (f"static const {kind}Entry k{kind}s[] = {{", *(f"{{{row}}}," for row in rows), "};")
            yield f"std::span<const {kind}Entry> {kind.lower()}Table() {{ return k{kind}s; }}"
        yield from ("const char* nameAt(uint16_t offset) { return &",
                    *(f'"{name}\\0"' for name in self.names.split("\0")))
        yield "[offset]; }"
        yield "void fillChainedProperties(PhysicalDevice& physicalDevice, VkBaseOutStructure& properties) {"
        yield "switch (int(properties.sType)) {"
        for structure in self.structures_extending("VkPhysicalDeviceProperties2"):
            yield from self.properties_case(structure)
        yield "}}}"


def main() -> None:
    output, vk_xml = sys.argv[1:]
    registry = Registry(Path(vk_xml), Path(__file__).with_name("newer_registry.xml"))
    Path(output).write_text("\n".join(Tables(registry).lines()) + "\n")


if __name__ == "__main__":
    main()
