#version 450
layout(push_constant) uniform Quad {
    vec4 corners;
    vec4 colour;
    float depth;
} quad;
layout(location = 0) out vec4 colour;
layout(location = 1) out vec2 coordinate;

void main() {
    coordinate = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    colour = quad.colour;
    gl_Position = vec4(mix(quad.corners.xy, quad.corners.zw, coordinate), quad.depth, 1);
}
