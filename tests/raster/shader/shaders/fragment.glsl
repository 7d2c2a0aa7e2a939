// What most of the test shaders begin with.
layout(location = 0) in vec4 tint;
layout(location = 1) in vec2 uv;
layout(binding = 0) uniform sampler2D picture;
layout(push_constant) uniform Push { vec4 factor; float opacity; int mode; } push;
layout(location = 0) out vec4 colour;
