#version 460
layout(location = 1) in vec2 coordinate;
layout(binding = 1) buffer Seen { uvec2 atOffset, atSample, atCentroid; };
layout(location = 0) out vec4 result;

// In sixteenths of a pixel.
void main() {
    result = vec4(1);
    if (ivec2(gl_FragCoord.xy) != ivec2(3, 5)) return;
    atOffset = uvec2(round(interpolateAtOffset(coordinate, vec2(0.25, -0.5)) * 256));
    atSample = uvec2(round(interpolateAtSample(coordinate, 1) * 256));
    atCentroid = uvec2(round(interpolateAtCentroid(coordinate) * 256));
}
