#version 450
layout(local_size_x = 2) in;
layout(push_constant) uniform Constants { uint base; };
layout(binding = 1) buffer Numbers { uint numbers[]; };

void main() { numbers[gl_GlobalInvocationID.x] = base + gl_GlobalInvocationID.x; }
