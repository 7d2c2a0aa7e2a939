#version 450
layout(location = 0) in vec4 position;
layout(location = 1) in vec2 texel;
layout(location = 2) in vec4 tint;
layout(location = 3) in float size;
layout(location = 0) out vec4 outTint;
layout(location = 1) out vec2 outTexel;
void main() {
    outTint = tint;
    outTexel = texel;
    gl_Position = position;
    gl_PointSize = size;
}
