// Process 1 of an emulated board: mounts, loads the drivers, and runs the jobs that the host has packed.
// Lines that begin with "@@board" tell the host how far it has come.
// Run by a job, it loads the drivers that the board has held back.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "scanout.h"

enum { kMostWords = 1024, kPollMicroseconds = 10000, kCannotRun = 127 };

static void powerOff(void) {
    tcdrain(STDOUT_FILENO);
    reboot(RB_AUTOBOOT);  // QEMU runs with -no-reboot
    _exit(1);
}

static void require(bool done, const char* step) {
    if (done) return;
    printf("init: %s: %s\n", step, strerror(errno));
    powerOff();
}

// Reads a file of words that each end in a zero byte. False if there is no such file.
static bool readWords(const char* path, char* words[kMostWords]) {
    FILE* file = fopen(path, "re");
    if (!file) return false;
    for (int count = 0; count < kMostWords; ++count) {
        size_t capacity = 0;
        words[count] = NULL;
        if (getdelim(&words[count], &capacity, '\0', file) < 0) {
            words[count] = NULL;
            return fclose(file) == 0;
        }
    }
    errno = E2BIG;
    require(false, path);
    return false;
}

static void mountAt(const char* folder, const char* source, const char* type, const char* options) {
    mkdir(folder, 0755);
    require(mount(source, folder, type, 0, options) == 0, folder);
}

// The list alternates between a module's file and its parameters.
static void loadModules(const char* list) {
    char* words[kMostWords];
    require(readWords(list, words), list);
    for (char** word = words; *word; word += 2) {
        const int module = open(word[0], O_RDONLY | O_CLOEXEC);
        require(module >= 0 && (syscall(SYS_finit_module, module, word[1], 0) == 0 || errno == EEXIST), word[0]);
        close(module);
    }
}

// The host's answers arrive on the console, and must not come back as output.
static void silenceEcho(void) {
    struct termios terminal;
    require(tcgetattr(STDIN_FILENO, &terminal) == 0, "console");
    terminal.c_lflag &= ~(tcflag_t)ECHO;
    terminal.c_oflag &= ~(tcflag_t)OPOST;
    tcsetattr(STDIN_FILENO, TCSANOW, &terminal);
}

// As for env(1), settings come first. The program's path is absolute, which tells it from them.
static void becomeJob(char** words) {
    for (; words[0][0] != '/'; ++words) putenv(*words);
    execv(words[0], words);
    printf("init: cannot run %s: %s\n", words[0], strerror(errno));
    _exit(kCannotRun);
}

static int runJob(char** words) {
    const pid_t job = fork();
    require(job >= 0, "fork");
    if (job == 0) {
        setpgid(0, 0);
        becomeJob(words);
    }
    int status = 0;
    for (pid_t ended = 0; ended != job;) require((ended = wait(&status)) > 0, "wait");
    // What the job leaves behind must not hold the card against the next one.
    kill(-job, SIGKILL);
    while (waitpid(-job, NULL, 0) > 0) continue;
    return status;
}

static bool hasFlag(const char* path) { return access(path, F_OK) == 0; }

static void awaitDevice(const char* path) {
    while (access(path, F_OK) != 0) usleep(kPollMicroseconds);
}

int main(void) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (getpid() != 1) {
        loadModules("/board/late-modules");
        return 0;
    }
    silenceEcho();
    mountAt("/dev", "devtmpfs", "devtmpfs", NULL);
    mountAt("/proc", "proc", "proc", NULL);
    mountAt("/sys", "sysfs", "sysfs", NULL);
    mountAt("/sys/kernel/debug", "debugfs", "debugfs", NULL);
    loadModules("/board/modules");
    if (hasFlag("/board/share"))
        mountAt("/share", "share", "9p", "trans=virtio,version=9p2000.L,msize=262144");
    else
        awaitDevice("/dev/mmcblk1");
    if (hasFlag("/board/await-card")) awaitDevice("/dev/dri/card0");
    if (hasFlag("/board/copy-scanout")) require(startCopyingScanout("/share/scanout.ppm"), "scanout");

    const bool replaceInit = hasFlag("/board/replace-init");
    for (int job = 0;; ++job) {
        char path[32];
        char* words[kMostWords];
        snprintf(path, sizeof path, "/board/job%d", job);
        if (!readWords(path, words)) break;
        printf("@@board start\n");
        if (replaceInit) becomeJob(words);
        printf("@@board end %d\n", runJob(words));
    }
    powerOff();
}
