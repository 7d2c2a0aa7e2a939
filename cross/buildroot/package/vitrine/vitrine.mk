################################################################################
#
# vitrine
#
################################################################################

# The checkout that holds this tree.
VITRINE_SITE = $(abspath $(BR2_EXTERNAL_VITRINE_PATH)/../..)
VITRINE_SITE_METHOD = local
VITRINE_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /build

# No licence has been named, so legal-info says "unknown" and saves no source.
VITRINE_REDISTRIBUTE = NO

VITRINE_INSTALL_STAGING = YES
VITRINE_DEPENDENCIES = host-pkgconf host-python3 libdrm spirv-headers vulkan-headers
VITRINE_CONF_OPTS = \
	-Dtests=disabled \
	-Dprograms=disabled \
	-Dinfo_tool=$(if $(BR2_PACKAGE_VITRINE_INFO),true,false) \
	-Dvirtual_card=$(if $(BR2_PACKAGE_VITRINE_VIRTUAL_CARD),true,false) \
	-Dvulkan_registry=$(STAGING_DIR)/usr/share/vulkan/registry/vk.xml

ifeq ($(BR2_PACKAGE_VITRINE_SHARED)$(BR2_PACKAGE_VULKAN_LOADER),yy)
VITRINE_CONF_OPTS += -Dloader_driver=enabled -Dregister_driver=true
else ifeq ($(BR2_PACKAGE_VITRINE_SHARED),y)
VITRINE_CONF_OPTS += -Dloader_driver=disabled -Dlibvulkan=true
else
VITRINE_CONF_OPTS += -Dloader_driver=disabled
endif

$(eval $(meson-package))
