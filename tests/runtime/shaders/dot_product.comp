#version 460
#extension GL_EXT_spirv_intrinsics : require
#define DOT(number) spirv_instruction(capabilities = [6016, 6018, 6019], id = number)
DOT(4450) int signedDot(ivec3 a, ivec3 b);
DOT(4451) uint unsignedPacked(uint a, uint b, spirv_literal int format);
DOT(4452) int mixedPacked(uint a, uint b, spirv_literal int format);
DOT(4453) int signedSaturating(uint a, uint b, int addend, spirv_literal int format);
DOT(4454) uint unsignedSaturating(uint a, uint b, uint addend, spirv_literal int format);
layout(binding = 1) buffer Numbers { uint n[]; };

void main() {
    uint a = n[0], b = n[1];
    n[0] = signedDot(ivec3(a & 3u, -2, 5), ivec3(7, b & 7u, 1));
    n[1] = unsignedPacked(a, b, 0);
    n[2] = mixedPacked(a, b, 0);
    n[3] = signedSaturating(a, b, 0x7fffffff, 0);
    n[4] = signedSaturating(a, 0x7f000000u, -0x7fffffff, 0);
    n[5] = unsignedSaturating(a, b, 0xffffff00u, 0);
    n[6] = signedSaturating(a, b, 1, 0);
}
