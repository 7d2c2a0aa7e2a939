#version 450
#extension GL_EXT_multiview : require
layout(location = 0) out vec4 result;

void main() { result = vec4(equal(ivec3(gl_ViewIndex), ivec3(0, 1, 2)), 1); }
