// Takes a draw's vertices to the bins, one corner list after another.
//
// The lists of a large draw are shared among the threads. They take them in order, shade them and build their
// primitives side by side; the calling thread then bins those, in order again. Memory is handed out as lists are
// taken, so neither it nor the bins depend on which thread had which.
#pragma once

#include "raster/base/workers.h"
#include "raster/geometry/primitive_builder.h"

namespace vitrine::raster {

class DrawGeometry {
public:
    DrawGeometry(const Allocator& allocator, Isa isa, uint64_t timeLimit, Workers& workers, Bins& bins);
    DrawGeometry(const DrawGeometry&) = delete;
    DrawGeometry& operator=(const DrawGeometry&) = delete;
    ~DrawGeometry();

    // The arguments must last until the draw is done.
    [[nodiscard]] VkResult begin(const DrawState& state, const DrawRange& range, const Draw& draw);
    bool isDone() const { return cursor_.isDone(); }
    // Bins some more of the draw. The bins may be drawn and emptied between two calls.
    [[nodiscard]] VkResult advance();

    uint64_t rectangles() const { return rectangles_; }

private:
    // What one thread works with.
    struct Workspace {
        Workspace(const Allocator& allocator, Isa isa, uint64_t timeLimit) : stage(allocator, isa, timeLimit) {}

        VertexStage stage;
        CornerList corners;
        ShadedVertices vertices;
    };

    // A place in the draw.
    struct Cursor {
        bool isDone() const { return instancesLeft == 0; }
        // False when nothing was left. `instance` is the one that the corners are of.
        bool next(CornerList& corners, uint32_t& instance);

        Assembler assembler;
        uint32_t nextInstance = 0, instancesLeft = 0;
    };

    struct SharedList {
        Cursor start;
        PrimitiveList primitives;
        uint64_t rectangles;
    };

    [[nodiscard]] VkResult beginStage(Workspace& workspace);
    [[nodiscard]] VkResult binNext(Cursor& cursor);
    [[nodiscard]] VkResult binSharedLists();
    void buildSharedLists(Workspace& workspace);
    void countList() const;

    static constexpr uint32_t kMaxSharedLists = 32;

    const Allocator& allocator_;
    Isa isa_;
    uint64_t timeLimit_;
    Workers& workers_;
    Bins& bins_;
    uint64_t rectangles_ = 0;

    const DrawState* state_ = nullptr;
    const Draw* draw_ = nullptr;
    bool isShared_ = false;
    // The mutex guards these four, and the bins' arena, while lists are shared.
    Mutex mutex_;
    Cursor cursor_;
    VkResult sharedResult_ = VK_SUCCESS;
    uint32_t listCount_ = 0;
    SharedList lists_[kMaxSharedLists];

    Workspace own_;
    // Made for the first large draw.
    Workspace* others_[kMaxThreads - 1]{};
};

}  // namespace vitrine::raster
