#version 450
layout(input_attachment_index = 0, binding = 2) uniform subpassInput earlier;
layout(location = 0) out vec4 result;

void main() { result = vec4(subpassLoad(earlier).r, 0, 0, 1); }
