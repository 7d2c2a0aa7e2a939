"""Programs that draw the scenes, and how their cost is taken."""
import json
import os
import re
import shlex
import subprocess
import threading
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from cross import build, debian
from cross.shell import SOURCE, Failure, run

SCENES_SOURCE = SOURCE / "tests/bench/scenes"
FLAT_SCENES = ["clear", "photo", "fade", "zoom", "menu", "idle", "spin"]  # those that pixman can draw
SCENES = FLAT_SCENES + ["gradient", "rounded", "boxes", "text", "blur", "video", "mesh"]
CHOICES = "srgb msaa stencil depth cutout mipmaps anisotropy fraction portrait layer overlay mapped upload unbatched".split()
SETS = {
    "scenes": SCENES,
    "choices": ["menu", *(f"menu+{choice}" for choice in CHOICES if choice != "upload"),
                "idle", *(f"idle+{choice}" for choice in "msaa stencil depth layer overlay mapped upload".split())],
}
EMULATORS = {"arm64": ["qemu-aarch64", "-cpu", "cortex-a53"], "armhf": ["qemu-arm", "-cpu", "cortex-a7"]}
TREE_OPTIONS = {"tests": "enabled"}


def expand(words: Iterable[str]) -> list[str]:
    """The scenes that these words name: each is SCENE, SCENE+CHOICE+... or the name of a set."""
    scenes = list(dict.fromkeys(scene for word in words for scene in SETS.get(word, [word])))
    for plain, *choices in (scene.split("+") for scene in scenes):
        if plain not in SCENES:
            raise Failure(f"no scene is called {plain}; choose from {' '.join([*SCENES, *SETS])}")
        if unknown := set(choices) - set(CHOICES):
            raise Failure(f"no choice is called {', '.join(sorted(unknown))}; choose from {' '.join(CHOICES)}")
    return scenes


def against_plain(scene: str, costs: Mapping[str, float]) -> str:
    """What the scene's choices cost, if it has any and was measured without them too."""
    plain = scene.partition("+")[0]
    return f"  {costs[scene] / costs[plain]:6.2f}x plain" if scene != plain and plain in costs else ""


def one_core() -> int:
    """Threads that were started one after another get different cores."""
    cores = sorted(os.sched_getaffinity(0))
    return cores[threading.enumerate().index(threading.current_thread()) % len(cores)]


@dataclass(frozen=True)
class Renderer:
    tree: str  # host, arm64 or armhf
    program: Path
    environment: dict[str, str] = field(default_factory=dict)
    emulator_flags: list[str] = field(default_factory=list)

    def command(self, *arguments: object, counted: bool = False) -> list[str]:
        settings = [f"{name}={value}" for name, value in self.environment.items()]
        if self.tree not in EMULATORS:
            launcher = ["env", *settings] if settings else []
        else:
            # One core, so that threads that wait count for little.
            launcher = ["taskset", "-c", str(one_core()), *EMULATORS[self.tree], *self.emulator_flags]
            launcher += [word for setting in settings for word in ("-E", setting)]
            launcher += ["-plugin", str(counter_plugin())] if counted else []
        return [*launcher, str(self.program), *map(str, arguments)]

    def draw(self, *arguments: object, counted: bool = False) -> dict[str, float]:
        """The figures that the program prints; with `counted`, the emulator's `instructions` too."""
        command = self.command(*arguments, counted=counted)
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            raise Failure(f"`{shlex.join(command)}` ended with status {done.returncode}:\n{done.stderr[-2000:]}")
        return {name: float(value) for name, value in re.findall(r"(\w+)=([\d.]+)", done.stdout + done.stderr)}

    def instructions(self, scene: str, size: str, *flags: object) -> float:
        """For each pixel of a frame. Start-up cancels out between a long run and a short one."""
        width, height = map(int, size.split("x"))
        long, short = (self.draw(scene, "--size", size, "--frames", frames, *flags, counted=True)["instructions"]
                       for frames in (5, 1))
        return (long - short) / (4 * width * height)


def counter_plugin() -> Path:
    return build.folder("host") / "tests/bench/scenes/count_instructions.so"


def vitrine(tree: str) -> Renderer:
    if tree in EMULATORS:
        build.build("host", str(counter_plugin().relative_to(build.folder("host"))), options=TREE_OPTIONS)
    program = "tests/bench/scenes/draw_scene"
    return Renderer(tree, build.build(tree, program, options=TREE_OPTIONS) / program)


def write_manifest(path: Path, driver: Path) -> Path:
    path.write_text(json.dumps({"file_format_version": "1.0.0", "ICD": {"library_path": str(driver), "api_version": "1.1.0"}}))
    return path


def peers(tree: str) -> dict[str, Renderer]:
    """lavapipe, SwiftShader and pixman, from Debian's packages. Build Vitrine's first: they share its shaders."""
    architecture = tree if tree in EMULATORS else debian.host_architecture()
    triplet = {"arm64": "aarch64-linux-gnu", "armhf": "arm-linux-gnueabihf", "amd64": "x86_64-linux-gnu"}[architecture]
    root = debian.private_root(f"peers-{architecture}", architecture,
                               ["mesa-vulkan-drivers", "libvulkan-dev", "libpixman-1-dev"], with_dependencies=True)
    chromium = debian.private_root(f"swiftshader-{architecture}", architecture, ["chromium-common"])
    libraries = root / "usr/lib" / triplet
    search = f"{libraries}:{root}/lib/{triplet}"
    work = build.folder(tree) / "tests/bench/scenes"

    def compiled(source: str, library: str) -> Path:
        program = work / f"peer_{Path(source).stem}"
        run(f"{triplet}-g++", "-std=c++20", "-O2", SCENES_SOURCE / source, f"-I{work}/draw_scene.p",
            f"-I{root}/usr/include/pixman-1", "-idirafter", root / "usr/include", f"-Wl,-rpath-link,{search}",
            libraries / library, "-o", program)
        return program

    def peer(program: Path, driver: Path | None = None) -> Renderer:
        environment = {"LD_LIBRARY_PATH": search, "MESA_SHADER_CACHE_DISABLE": "true"}
        if driver:
            environment["VK_ICD_FILENAMES"] = str(write_manifest(work / f"{driver.stem}.json", driver))
        return Renderer(tree, program, environment, ["-L", str(root)])

    loader = compiled("with_vulkan.cpp", "libvulkan.so")
    return {"lavapipe": peer(loader, libraries / "libvulkan_lvp.so"),
            "swiftshader": peer(loader, chromium / "usr/lib/chromium/libvk_swiftshader.so"),
            "pixman": peer(compiled("with_pixman.cpp", "libpixman-1.so"))}
