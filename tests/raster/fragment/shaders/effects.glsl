layout(location = 0) in vec4 tint;
layout(location = 1) in vec2 uv;
layout(binding = 0) uniform sampler2D picture;
layout(location = 0) out vec4 colour;

vec2 texelSize() { return 1.0 / vec2(textureSize(picture, 0)); }
