#version 460
layout(location = 31) flat out vec4 colour;

// The corners of the pixels (2, 2) to (13, 13) of a 16x16 target, each with its number in red.
void main() {
    colour = vec4(float(gl_VertexIndex + 1) / 255, 0, 0, 1);
    gl_Position = vec4((vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 11 + 2.5) / 8 - 1, 0, 1);
}
