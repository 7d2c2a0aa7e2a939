"""Print the path of the vk.xml that belongs to a compiler's Vulkan headers: find_registry.py COMPILER [FLAG...]"""
import re
import subprocess
import sys
from pathlib import Path

# The preprocessor's line markers quote each path, so it may hold spaces.
text = subprocess.run([*sys.argv[1:], "-E", "-x", "c++", "-"], input="#include <vulkan/vulkan_core.h>\n", text=True,
                      stdout=subprocess.PIPE, check=False).stdout
for header in re.findall(r'^# 1 "(.*/vulkan_core\.h)"', text, re.MULTILINE):
    # The headers may be links, or lie deeper than PREFIX/include. A checkout of Vulkan-Headers has no share/.
    for folder in (*Path(header).parents, *Path(header).resolve().parents):
        for registry in (folder / "share/vulkan/registry/vk.xml", folder / "registry/vk.xml"):
            if registry.is_file():
                print(registry.absolute())
                sys.exit()
sys.exit("Cannot find vk.xml. Install Vulkan-Headers (Debian: libvulkan-dev), or pass -Dvulkan_registry=FILE.")
