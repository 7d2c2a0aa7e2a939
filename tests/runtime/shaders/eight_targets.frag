#version 460
layout(location = 0) out vec4 results[8];

void main() {
    for (int i = 0; i < 8; ++i) results[i] = vec4(float(i) / 255, 0, 0, 1);
}
