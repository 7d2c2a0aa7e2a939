#pragma once

#include "raster/base/assert.h"

namespace vitrine {

// A list threaded through its elements' `next` members. It owns nothing and never allocates.
template <class T>
class List {
public:
    struct Iterator {
        T* element;
        T& operator*() const { return *element; }
        void operator++() { element = static_cast<T*>(element->next); }
        bool operator==(const Iterator&) const = default;
    };

    Iterator begin() const { return {first_}; }
    Iterator end() const { return {nullptr}; }
    T* first() const { return first_; }
    bool empty() const { return first_ == nullptr; }

    void prepend(T& element) {
        element.next = first_;
        first_ = &element;
    }

    void append(T& element) {
        if (empty()) return prepend(element);
        element.next = nullptr;
        before(nullptr).next = &element;
    }

    void remove(T& element) {
        if (first_ == &element) {
            first_ = static_cast<T*>(element.next);
        } else {
            before(&element).next = element.next;
        }
        element.next = nullptr;
    }

private:
    T& before(const T* element) const {
        T* previous = first_;
        while (previous->next != element) {
            VITRINE_ASSERT(previous->next);
            previous = static_cast<T*>(previous->next);
        }
        return *previous;
    }

    T* first_ = nullptr;
};

}  // namespace vitrine
