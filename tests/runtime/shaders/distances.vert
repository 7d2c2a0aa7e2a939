#version 460
layout(push_constant) uniform Quad { vec4 corners; vec4 colour; float cull; } quad;
layout(location = 0) out vec4 colour;
out float gl_ClipDistance[2];
out float gl_CullDistance[1];

// Keeps what lies right of the centre and above three quarters of the height.
void main() {
    vec2 position = mix(quad.corners.xy, quad.corners.zw, vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1));
    colour = quad.colour;
    gl_Position = vec4(position, 0, 1);
    gl_ClipDistance[0] = position.x;
    gl_ClipDistance[1] = 0.5 - position.y;
    gl_CullDistance[0] = quad.cull + position.x;
}
