#version 460
layout(binding = 1) buffer Seen { ivec4 seen[]; };
layout(location = 0) out vec4 colour;

void main() {
    seen[gl_BaseInstance] = ivec4(gl_BaseVertex, gl_DrawID, gl_VertexIndex, gl_InstanceIndex);
    colour = vec4(0);
    gl_PointSize = 1;
    gl_Position = vec4(0, 0, 0, 1);
}
