#version 450
// Red from four texels that lie apart, which needs shaderImageGatherExtended.
layout(binding = 0) uniform sampler2D picture;
layout(location = 1) in vec2 coordinate;
layout(location = 0) out vec4 result;

void main() {
    const ivec2 offsets[4] = ivec2[](ivec2(-2, 0), ivec2(2, 0), ivec2(0, 3), ivec2(0, 0));
    result = vec4(textureGatherOffsets(picture, coordinate, offsets).rgb, 1);
}
