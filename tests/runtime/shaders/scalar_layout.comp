#version 460
#extension GL_EXT_scalar_block_layout : require
struct Item { uint tag; uvec3 triple; uvec2 pair; };
layout(binding = 1, scalar) buffer Items { uint first; Item items[2]; };

// Copying a structure out of a buffer takes OpCopyLogical.
void main() {
    Item item = items[first];
    item.triple = item.triple.zyx;
    items[1 - first] = item;
}
