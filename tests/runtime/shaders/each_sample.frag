#version 460
layout(location = 1) sample in vec2 coordinate;
layout(binding = 1) buffer Seen { uvec4 seen[4]; };
layout(location = 0) out vec4 result;

// One pixel notes where each of its samples lies, in sixteenths of a pixel.
void main() {
    if (ivec2(gl_FragCoord.xy) == ivec2(3, 5)) seen[gl_SampleID] = uvec4(round(vec4(gl_SamplePosition * 16, coordinate * 256)));
    result = vec4(gl_SampleID == 2, 0, 0, 1);
}
