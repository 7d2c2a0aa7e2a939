// Both GLSL and C++: the compiled C++ says what the shader must compute.

int earlyReturns(int x) {
    if (x % 3 == 0) return 7;
    int y = x * 2;
    if (x % 3 == 1) {
        if (x > 50) return y;
        y += 100;
    }
    return y + 1;
}

int collatzSteps(int x) {
    int steps = 0;
    for (x += 1; x != 1; ++steps) x = x % 2 == 0 ? x / 2 : 3 * x + 1;
    return steps;
}

int breaksAndContinues(int x) {
    int sum = 0;
    for (int i = 0; i < 20; ++i) {
        if ((i + x) % 4 == 0) continue;
        for (int j = 0; j < i; ++j) {
            if (j * 9 > x) break;
            if (sum > 300) return -sum;
            sum += j + earlyReturns(i);
        }
        if (sum % 7 == 3) break;
    }
    return sum;
}

int fallsThrough(int x) {
    int y = 0;
    for (int i = 0; i < x % 5; ++i) {
        switch ((x + i) % 7) {
            case 0: y += 1;  // fall through
            case 1: y += 10; break;
            case 2:
                if (x > 64) break;
                continue;
            default: y += 100;  // fall through
            case 5: y *= 2; break;
        }
        y += 1000;
    }
    return y;
}

// The value from the middle of each lane's own last iteration.
int leavesMidway(int x) {
    int before = 0;
    while (true) {
        before = x * 3;
        x += 7;
        if (x > 100) break;
    }
    return before + x;
}

// After spirv-opt, only the outer header's phi uses the inner loop's value.
int feedsOuterLoop(int x) {
    int carried = 1, sum = 0;
    for (int i = 0; i < x % 4; ++i) {
        sum += carried;
        int j = 0;
        do {
            carried = j * 5 + i;
        } while (++j < x % 7);
    }
    return sum;
}

int rotates(int x) {
    int a = 1, b = 2, c = 3;
    for (int i = 0; i < x % 11; ++i) {
        int first = a;
        a = b;
        b = c;
        c = first;
    }
    return a * 100 + b * 10 + c;
}

int indexesSmallArray(int x) {
    int table[3][4];
    for (int i = 0; i < 12; ++i) table[i / 4][i % 4] = i * i;
    if (x % 2 == 0) table[x % 3][x % 4] = -x;
    return table[x / 3 % 3][x % 4] + table[2][x / 5 % 4];
}

int indexesLargeArray(int x) {
    int table[200];
    for (int i = 0; i < 200; ++i) table[i] = i ^ x;
    if (x % 2 == 0) table[x + 1] = 5000;
    return table[199 - x] + table[x + 1];
}

int choose(int which, int x) {
    switch (which) {
        case 0: return earlyReturns(x);
        case 1: return collatzSteps(x);
        case 2: return breaksAndContinues(x);
        case 3: return fallsThrough(x);
        case 4: return leavesMidway(x);
        case 5: return rotates(x);
        case 6: return indexesSmallArray(x);
        case 7: return feedsOuterLoop(x);
        default: return indexesLargeArray(x);
    }
}
