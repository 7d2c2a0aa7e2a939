"""vitrine-shader, as a firmware build would run it."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

PREAMBLE = """#version 450
layout(location = 0) in vec4 tint;
layout(location = 0) out vec4 colour;
layout(set = 3, binding = 40) uniform sampler2D pictures[2];
"""


class Tool(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def module(self, name: str, colour: str) -> str:
        (self.folder / name).write_text(f"{PREAMBLE}void main() {{ colour = {colour}; }}\n")
        subprocess.run(["glslangValidator", "--quiet", "-V", name, "-o", f"{name}.spv"], cwd=self.folder, check=True)
        return f"{name}.spv"

    def tool(self, status: int, *arguments: str) -> str:
        done = subprocess.run([os.environ["TOOL"], *arguments], cwd=self.folder, text=True, capture_output=True)
        self.assertEqual(status, done.returncode, done.stderr)
        return done.stderr if status in (1, 2) else done.stdout

    def test_says_which_path_and_insists_on_request(self) -> None:
        fixed = self.module("a.frag", "texture(pictures[1], tint.xy) * tint")
        staged, vertex = self.module("b.frag", "sin(tint)"), self.module("c.vert", "tint * 2.0")
        self.assertIn("a.frag.spv: fragment main: fixed function", self.tool(0, "--require-fixed", fixed, vertex))
        self.assertIn("not fixed function: OpExtInst Sin at word", self.tool(0, staged))
        self.assertIn("4 stages", self.tool(3, "--require-fixed", staged, fixed))
        self.assertIn("v3 = Sin in0.w", self.tool(0, "--dump", staged))

    def test_optimises(self) -> None:
        module = self.module("a.frag", "tint * (vec4(1.0) + vec4(0.0) * 3.0)")
        self.tool(0, "--optimise", "small.spv", module)
        self.assertLess((self.folder / "small.spv").stat().st_size, (self.folder / module).stat().st_size)
        self.tool(0, "--require-fixed", "small.spv")
        self.assertIn("cannot write missing/small.spv", self.tool(1, "--optimise=missing/small.spv", module))

    def test_takes_an_array_of_textures_at_its_declared_length(self) -> None:
        module = self.module("a.frag", "texture(pictures[int(tint.z)], tint.xy)")
        self.assertIn("not fixed function", self.tool(0, module))

    def test_refuses_what_cannot_run(self) -> None:
        module = self.module("a.frag", "vec4(double(tint.x) / double(tint.y))")
        self.assertRegex(self.tool(1, module), "cannot run: Op[A-Za-z]+ at word")
        self.assertIn("not SPIR-V", self.tool(1, "a.frag"))
        self.assertIn("No such file", self.tool(1, "missing.spv"))
        (self.folder / "cut.spv").write_bytes((self.folder / module).read_bytes()[:-4])
        self.assertIn("invalid SPIR-V", self.tool(1, "cut.spv"))

    def test_explains_its_usage(self) -> None:
        self.assertIn("--require-fixed", self.tool(0, "--help"))
        self.assertIn("name a SPIR-V module", self.tool(2))
        self.assertIn("unknown option '--fast'", self.tool(2, "--fast", "a.spv"))
        self.assertIn("needs a value", self.tool(2, "a.spv", "--optimise"))
