// Behaves well or badly on request, to show that the boards report what happens. It does not use Vitrine.
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char** argv) {
    const char* setting = getenv("VITRINE_MODE");
    printf("process %d, mode %s\n", getpid(), setting ? setting : "unset");
    for (int i = 1; i < argc; ++i) printf("[%s]\n", argv[i]);
    fflush(stdout);
    const char* action = argc > 1 ? argv[1] : "";
    if (strcmp(action, "crash") == 0) abort();
    if (strcmp(action, "hang") == 0) pause();
    return strcmp(action, "fail") == 0 ? 3 : 0;
}
