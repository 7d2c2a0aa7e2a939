"""Compile collections of test shaders into one C++ table, or into a folder of modules to seed a fuzzer.

In a collection, a line `//! NAME.STAGE [GLSLANG FLAG...]` starts each shader; NAME.spvasm is assembly.
Any other file is one GLSL shader for Vulkan 1.3.
Each is compiled twice: as it is written, and through spirv-opt.
"""
import argparse
import re
import struct
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

GLSL_PREAMBLE = "#version 450\n#extension GL_GOOGLE_include_directive : enable\n"


def compile_one(name: str, flags: list[str], text: str, includes: Path) -> tuple[bytes, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        source, plain, optimised = (Path(folder) / file for file in (name, "plain.spv", "optimised.spv"))
        is_assembly = name.endswith(".spvasm")
        source.write_text(text if is_assembly or "-D" in flags or text.startswith("#version") else GLSL_PREAMBLE + text)
        command = ["spirv-as"] if is_assembly else ["glslangValidator", "--quiet", "-V", "-Od", f"-I{includes}"]
        subprocess.run([*command, "--target-env", "vulkan1.1", *flags, "-o", plain, source], check=True)
        if is_assembly:
            return plain.read_bytes(), plain.read_bytes()
        subprocess.run(["spirv-opt", "--before-hlsl-legalization", "-O", "-o", optimised, plain], check=True)
        return plain.read_bytes(), optimised.read_bytes()


def modules(collections: list[Path]) -> Iterator[tuple[str, bytes, bytes]]:
    for collection in collections:
        if collection.suffix != ".shaders":
            flags = ["--target-env", "vulkan1.3"]
            yield collection.name, *compile_one(collection.name, flags, collection.read_text(), collection.parent)
            continue
        for section in re.split(r"^//! ", collection.read_text(), flags=re.MULTILINE)[1:]:
            heading, _, text = section.partition("\n")
            name, *flags = heading.split()
            yield name, *compile_one(name, flags, text, collection.parent)


def table(collections: list[Path]) -> str:
    arrays, rows = [], []
    for index, (name, *variants) in enumerate(modules(collections)):
        for kind, code in zip(("Plain", "Optimised"), variants):
            words = ",".join(str(word) for (word,) in struct.iter_unpack("<I", code))
            arrays.append(f"const uint32_t k{kind}{index}[]{{{words}}};")
        rows.append(f'{{"{name}", kPlain{index}, kOptimised{index}}},')
    return "\n".join(['#include "tests/raster/shader/test_shaders.h"', "namespace vitrine::test {", "namespace {",
                      *arrays, "const TestShader kShaders[]{", *rows, "};", "}",
                      "std::span<const TestShader> testShaders() { return kShaders; }", "}", ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="a .cpp file, or a folder")
    parser.add_argument("collections", type=Path, nargs="+")
    arguments = parser.parse_args()
    if arguments.output.suffix == ".cpp":
        arguments.output.write_text(table(arguments.collections))
        return
    arguments.output.mkdir(parents=True, exist_ok=True)
    for name, plain, optimised in modules(arguments.collections):
        (arguments.output / f"{name}.spv").write_bytes(plain)
        (arguments.output / f"{name}.optimised.spv").write_bytes(optimised)


if __name__ == "__main__":
    main()
