#include <unistd.h>

#include <cstdio>
#include <string>

#include "tests/runtime/wsi/rig.h"

namespace wsi_test {

TEST_GROUP(Trace){};

TEST(Trace, HasRenderQueueCommitAndVblankAtTheirTimes) {
    char path[] = "/tmp/vitrine-trace-XXXXXX";
    FILE* file = fdopen(mkstemp(path), "r");
    const ScopedSetting setting("VITRINE_TRACE", path);
    const uint64_t vblank = Stage().vblank;
    std::string text(1 << 16, '\0');
    text.resize(fread(text.data(), 1, text.size(), file));
    fclose(file);
    unlink(path);

    CHECK(text.starts_with("[{") && text.ends_with("}\n]\n"));
    for (const char* name : {R"("name":"render")", R"("name":"queued 0")", R"("name":"commit")"})
        STRCMP_CONTAINS(name, text.c_str());
    STRCMP_CONTAINS((R"("name":"vblank","ts":)" + std::to_string(vblank / 1000) + ".").c_str(), text.c_str());
}

}  // namespace wsi_test
