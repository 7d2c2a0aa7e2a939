#version 460
layout(binding = 0) uniform usampler2D pictures[3];
layout(binding = 1) buffer Numbers { uint values[]; } numbers[2];
layout(push_constant) uniform Choice { uint target; uint count; };

void main() {
    for (uint i = 0; i < count; ++i) numbers[target].values[i] = texelFetch(pictures[2 - i], ivec2(0), 0).r;
    numbers[1 - target].values[0] = numbers[target].values.length();
}
