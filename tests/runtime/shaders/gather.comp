#version 460
layout(binding = 0) uniform usampler2D picture;
layout(binding = 1) buffer Numbers { ivec4 offset; uvec4 moved; uvec4 apart; };

void main() {
    const ivec2 kOffsets[4] = {{-8, 0}, {7, 1}, {0, -3}, {2, 2}};
    moved = textureGatherOffset(picture, vec2(9.0 / 16), offset.xy);
    apart = textureGatherOffsets(picture, vec2(9.0 / 16), kOffsets);
}
