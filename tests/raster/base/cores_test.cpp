#include <filesystem>
#include <fstream>

#include <CppUTest/TestHarness.h>

#include "raster/base/cores.h"

TEST_GROUP(CpuQuota) {
    std::string root = std::filesystem::temp_directory_path() / "vitrine-cgroup-XXXXXX";

    void setup() override { CHECK(mkdtemp(root.data())); }
    void teardown() override { std::filesystem::remove_all(root); }

    void put(const std::string& name, const char* text) const {
        const std::filesystem::path path = root + name;
        std::filesystem::create_directories(path.parent_path());
        std::ofstream(path) << text;
    }
    uint32_t quota() const { return vitrine::cpuQuota((root + "/membership").c_str(), root.c_str()); }
};

TEST(CpuQuota, IsUnlimitedWithoutControlGroups) {
    UNSIGNED_LONGS_EQUAL(UINT32_MAX, quota());
    put("/membership", "nonsense\n\n0::/\n");
    put("/cpu.max", "max 100000\n");
    UNSIGNED_LONGS_EQUAL(UINT32_MAX, quota());
}

TEST(CpuQuota, IsTheTightestOfTheAncestorsInVersion2) {
    put("/membership", "0::/system.slice/kiosk.service\n");
    put("/system.slice/kiosk.service/cpu.max", "250000 100000\n");
    UNSIGNED_LONGS_EQUAL(3, quota());
    put("/system.slice/cpu.max", "20000 100000\n");
    UNSIGNED_LONGS_EQUAL(1, quota());
}

TEST(CpuQuota, IsFoundAtTheMountOfAContainerInVersion1) {
    put("/membership", "5:cpuset:/box/1\n4:cpu,cpuacct:/box/1\n1:name=systemd:/box/1\n");
    put("/cpu,cpuacct/cpu.cfs_period_us", "50000\n");
    put("/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    UNSIGNED_LONGS_EQUAL(UINT32_MAX, quota());
    put("/cpu,cpuacct/cpu.cfs_quota_us", "100000\n");
    UNSIGNED_LONGS_EQUAL(2, quota());
}
