"""Compile one GLSL or HLSL file into a C header: compile_shader.py GLSLANG INPUT OUTPUT [FLAG...]"""
import subprocess
import sys
from pathlib import Path

glslang, source, header, *flags = sys.argv[1:]
array = Path(source).name.replace(".", "_")
sys.exit(subprocess.call([glslang, "--quiet", "-V", "--vn", array, "-o", header, *flags, source]))
