#version 460
layout(location = 0, index = 0) out vec4 result;
layout(location = 0, index = 1) out vec4 weights;

void main() {
    result = vec4(1);
    weights = vec4(0, 1, 0.2, 1);
}
