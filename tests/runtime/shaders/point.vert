#version 450
layout(location = 0) in vec2 position;
layout(location = 0) out vec4 colour;

// Lights the pixel of a 16x16 target that the attribute names, one row further down for each instance.
void main() {
    colour = vec4(1);
    gl_PointSize = 1;
    gl_Position = vec4((position + vec2(0.5, 0.5 + gl_InstanceIndex)) / 8 - 1, 0, 1);
}
