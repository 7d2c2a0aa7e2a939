#include "raster/base/arena.h"

namespace vitrine {

void* Arena::allocateFromNextBlock(size_t size) {
    if (size > SIZE_MAX / 2) return nullptr;
    Block** link = current_ ? &current_->next : &first_;
    if (!*link || (*link)->size < size) {
        // A spare block that is too small is replaced, so the chain never outgrows its busiest use.
        const size_t room = alignUp(size > blockSize_ ? size + size / 4 : blockSize_, kMaxAlignment);
        void* memory = allocator_->allocate(sizeof(Block) + room, alignof(Block));
        if (!memory) return nullptr;
        Block* small = *link;
        *link = new (memory) Block{small ? small->next : nullptr, room};
        allocator_->free(small);
    }
    current_ = *link;
    used_ += current_->size;
    const auto start = reinterpret_cast<uintptr_t>(current_ + 1);
    next_ = start + size;
    end_ = start + current_->size;
    return current_ + 1;
}

void Arena::reset() {
    current_ = nullptr;
    next_ = end_ = used_ = 0;
}

void Arena::release() {
    while (first_) allocator_->free(std::exchange(first_, first_->next));
    reset();
}

}  // namespace vitrine
