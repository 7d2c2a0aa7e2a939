SUMMARY = "Vulkan on a bare Linux display"
DESCRIPTION = "A static Vulkan library for kiosk firmware. It draws on the CPU and presents through DRM/KMS."
SECTION = "libs"
# No licence has been named.
LICENSE = "CLOSED"
PV = "0.1.0"

inherit externalsrc meson pkgconfig

EXTERNALSRC = "${VITRINE_CHECKOUT}"
# Otherwise two links to the work folder are left in the checkout.
EXTERNALSRC_SYMLINKS = ""

DEPENDS = "libdrm spirv-headers vulkan-headers"

EXTRA_OEMESON = "-Dtests=disabled -Dprograms=disabled \
                 -Dvulkan_registry=${STAGING_DATADIR}/vulkan/registry/vk.xml"

PACKAGECONFIG ??= "info"
PACKAGECONFIG[info] = "-Dinfo_tool=true,-Dinfo_tool=false"
PACKAGECONFIG[virtual-card] = "-Dvirtual_card=true,-Dvirtual_card=false"
PACKAGECONFIG[loader-driver] = "-Dloader_driver=enabled -Dregister_driver=true,-Dloader_driver=disabled,,vulkan-loader,,libvulkan"
PACKAGECONFIG[libvulkan] = "-Dlibvulkan=true,-Dlibvulkan=false,,,,loader-driver"

# The loader's driver has no version in its name, and is needed at run time.
FILES_SOLIBSDEV = "${libdir}/libvulkan.so"
FILES:${PN} += "${libdir}/libvulkan_vitrine.so ${datadir}/vulkan"
RCONFLICTS:${PN} = "${@bb.utils.contains('PACKAGECONFIG', 'libvulkan', 'vulkan-loader', '', d)}"
ALLOW_EMPTY:${PN} = "1"
