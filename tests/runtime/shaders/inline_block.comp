#version 460
layout(binding = 0) uniform First { uvec3 first; };
layout(binding = 1) buffer Results { uvec4 results; };
layout(binding = 2) uniform Second { uint second; };

void main() { results = uvec4(first, second); }
