#version 460
#extension GL_EXT_null_initializer : require
#extension GL_KHR_memory_scope_semantics : require
#pragma use_vulkan_memory_model
layout(local_size_x_id = 0) in;
layout(binding = 1) buffer Numbers { uint numbers[]; };
shared uint sums[1024] = {};

// A running sum over the whole workgroup, whose shared memory must start at zero.
void main() {
    const uint self = gl_LocalInvocationIndex;
    sums[self] += numbers[gl_GlobalInvocationID.x];
    for (uint distance = 1; distance < gl_WorkGroupSize.x; distance *= 2) {
        barrier();
        uint earlier = 0;
        if (self >= distance) earlier = sums[self - distance];
        barrier();
        sums[self] += earlier;
    }
    numbers[gl_GlobalInvocationID.x] = sums[self];
}
