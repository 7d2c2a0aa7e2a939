#version 460
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
layout(local_size_x = 2) in;
layout(buffer_reference) buffer Node;
layout(buffer_reference, buffer_reference_align = 8) buffer Node {
    Node next;
    uint value;
    uint visits;
};
layout(binding = 1) buffer Lists { uvec2 heads[2]; uint sums[2]; };

// Each invocation walks a list of its own.
void main() {
    uint sum = 0;
    for (Node node = Node(heads[gl_LocalInvocationIndex]); uvec2(node) != uvec2(0); node = node.next) {
        sum += node.value;
        atomicAdd(node.visits, 1);
    }
    sums[gl_LocalInvocationIndex] = sum;
}
