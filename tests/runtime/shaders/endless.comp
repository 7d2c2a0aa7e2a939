#version 450
layout(binding = 1) buffer Numbers { uint numbers[]; };

void main() {
    while (numbers[0] == 0) ++numbers[1];
}
