#version 450
layout(binding = 0) uniform usamplerBuffer texels;
layout(binding = 1) buffer Results { uint results[]; };
layout(binding = 2) uniform Input { uint value; } inputs[2];

void main() {
    results[0] = texelFetch(texels, 1).r;
    results[1] = textureSize(texels);
    results[2] = inputs[0].value;
    results[3] = inputs[1].value;
}
