#version 450
layout(location = 1) in vec2 coordinate;
layout(location = 0) out vec4 result;

void main() { result = vec4(coordinate.x + coordinate.y * coordinate.y, 0, 0, 1); }
