"""Write the names of SPIR-V's core and GLSL.std.450 instructions as C++: spirv_names.py OUTPUT COMPILER [FLAG...]"""
import re
import subprocess
import sys
from pathlib import Path

# Later opcodes belong to vendor extensions, which are reported by number.
LAST_CORE_OPCODE = 403
INCLUDES = "#include <spirv/unified1/spirv.h>\n#include <spirv/unified1/GLSL.std.450.h>\n"


def table(name: str, headers: str, prefix: str) -> str:
    """One string that holds a line for each number, so that it needs no relocations."""
    names = {int(number): word for word, number in re.findall(rf"\b{prefix}(\w+) = (\d+)\b", headers)}
    last = max(number for number in names if number <= LAST_CORE_OPCODE)
    lines = "\n".join(f'    "{names.get(number, "")}\\n"' for number in range(last + 1))
    return f"constexpr char {name}[] =\n{lines};\n"


def main() -> None:
    output, *compiler = sys.argv[1:]
    headers = subprocess.run([*compiler, "-E", "-x", "c++", "-"], input=INCLUDES, text=True, check=True,
                             stdout=subprocess.PIPE).stdout
    Path(output).write_text(table("kOpcodeNames", headers, "SpvOp") + table("kGlslNames", headers, "GLSLstd450"))


if __name__ == "__main__":
    main()
