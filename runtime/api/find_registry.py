"""Print the path of the vk.xml that belongs to a compiler's Vulkan headers: find_registry.py COMPILER [FLAG...]"""
import re
import subprocess
import sys
from pathlib import Path

listing = subprocess.run([*sys.argv[1:], "-M", "-x", "c", "-"], input="#include <vulkan/vulkan_core.h>\n", text=True,
                         stdout=subprocess.PIPE, check=False).stdout
for prefix in re.findall(r"(\S*)/include/vulkan/vulkan_core\.h", listing):
    registry = Path(prefix, "share/vulkan/registry/vk.xml")
    if registry.is_file():
        print(registry)
        break
else:
    sys.exit("Cannot find vk.xml. Install Vulkan-Headers (Debian: libvulkan-dev), or pass -Dvulkan_registry=FILE.")
