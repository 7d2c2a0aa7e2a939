#version 460
#extension GL_EXT_demote_to_helper_invocation : require
layout(binding = 1) buffer Counts { uint survivors; uint rounds; };
layout(location = 0) out vec4 result;

// Odd columns are demoted. Their neighbours come out white only if they went on through the loop, as helpers.
void main() {
    if ((int(gl_FragCoord.x) & 1) == 1) demote;
    float sum = 0;
    for (uint i = 0; i < rounds; ++i) sum += gl_FragCoord.x;
    atomicAdd(survivors, 1);
    result = vec4(dFdx(sum) == float(rounds), dFdx(float(helperInvocationEXT())), 1, 1);
}
