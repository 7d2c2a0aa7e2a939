// The real kiosk on a real kernel, with touches through evdev: on_board_tests KIOSK VITRINE_INFO [CPPUTEST OPTION]...
// Every run here is forbidden to map executable memory.
#include <CppUTest/TestHarness.h>
#include <glob.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <csignal>
#include <cstring>
#include <span>
#include <string_view>
#include <utility>

#include "board/kiosk/layout.h"
#include "tests/board/qemu/host.h"
#include "tests/board/touch_screen.h"
#include "tests/runner.h"

namespace vitrine::kiosk {

const char* kioskPath = nullptr;
const char* infoPath = nullptr;

#ifdef SYS_mmap2
constexpr uint32_t kMapCall = SYS_mmap2;
#else
constexpr uint32_t kMapCall = SYS_mmap;
#endif

// From here on, and through exec, asking for executable memory kills the process.
void forbidExecutableMappings() {
    sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, kMapCall, 2, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 1, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_pkey_mprotect, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, args[2])),
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, PROT_EXEC, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    const sock_fprog program = {std::size(steps), steps};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) || prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program)) _exit(126);
}

enum class Start { Plainly, Turned, AsProcessOne };

// Process 1 of a namespace of its own, in which nothing is mounted.
pid_t forkBareProcessOne() {
    const auto process = pid_t(syscall(SYS_clone, CLONE_NEWPID | CLONE_NEWNS | SIGCHLD, 0, 0, 0, 0));
    for (const char* folder : {"/dev", "/proc", "/sys"}) {
        if (process == 0 && umount2(folder, MNT_DETACH) != 0) _exit(125);
    }
    return process;
}

class Program {
public:
    explicit Program(std::vector<const char*> words, Start start = Start::Plainly) {
        int ends[2];
        CHECK(pipe2(ends, O_CLOEXEC) == 0);
        words.push_back(nullptr);
        process_ = start == Start::AsProcessOne ? forkBareProcessOne() : fork();
        CHECK(process_ >= 0);
        if (process_ == 0) {
            dup2(ends[1], STDOUT_FILENO);
            if (start == Start::Turned) setenv("VITRINE_ROTATION", "90", 1);
            forbidExecutableMappings();
            execv(words[0], const_cast<char**>(words.data()));
            _exit(127);
        }
        close(ends[1]);
        output_ = fdopen(ends[0], "r");
    }
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;
    ~Program() {
        if (process_ > 0) end(SIGKILL);
        std::fclose(output_);
    }

    // The next line that holds `text`.
    std::string await(const char* text) {
        for (char line[512]; std::fgets(line, sizeof line, output_);) {
            std::fputs(line, stdout);
            if (std::strstr(line, text)) return line;
        }
        FAIL((std::string("the program ended without saying: ") + text).c_str());
        return "";
    }

    // Sends the signal, if it is not zero, and returns the wait status.
    int end(int signal) {
        int status = -1;
        kill(process_, signal);
        waitpid(std::exchange(process_, 0), &status, 0);
        return status;
    }

private:
    pid_t process_ = 0;
    FILE* output_ = nullptr;
};

// Waits until the kiosk reads the board's own tablet, and returns its layout.
Layout awaitStart(Program& kiosk) {
    const std::string line = kiosk.await(" Hz on ");
    float width = 0, height = 0;
    CHECK_EQUAL(2, std::sscanf(line.c_str(), "kiosk: %fx%f", &width, &height));
    STRCMP_CONTAINS(::board::name() == "vkms" ? "an overlay plane" : "the primary plane", line.c_str());
    kiosk.await("kiosk: reading");
    return {width, height};
}

Point fractionOf(const Layout& layout, const Box& box) {
    return {box.center().x / layout.page.width, box.center().y / layout.ticker.bottom()};
}

// The harness's time limit ends a wait for a colour that never comes.
void awaitColour(double x, double y, uint32_t colour) {
    if (::board::name() == "vkms") return test::skip("QEMU cannot see vkms, so no colour is checked");
    while (true) {
        const ::board::Screenshot shot = ::board::screenshot();
        if (shot.at(uint32_t(x * shot.width), uint32_t(y * shot.height)) == colour) return;
        usleep(200'000);
    }
}

bool fileStartsWith(const std::string& path, std::string_view text) {
    char start[16] = {};
    const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    CHECK(read(file, start, sizeof start) > 0);
    close(file);
    return std::string_view(start, sizeof start).starts_with(text);
}

// As the kernel sees it. A connector that has never been used also counts as on.
bool anyDisplayIsOn() {
    glob_t found = {};
    CHECK_EQUAL(0, glob("/sys/class/drm/card*-*", 0, nullptr, &found));
    bool on = false;
    for (const char* path : std::span(found.gl_pathv, found.gl_pathc)) {
        const std::string connector = path;
        on |= fileStartsWith(connector + "/status", "connected") && fileStartsWith(connector + "/dpms", "On");
    }
    globfree(&found);
    return on;
}

TEST_GROUP(KioskOnBoard){};

TEST(KioskOnBoard, TheBanOnExecutableMemoryBites) {
    const pid_t child = fork();
    if (child == 0) {
        forbidExecutableMappings();
        _exit(mmap(nullptr, 4096, PROT_READ | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED);
    }
    int status = 0;
    CHECK_EQUAL(child, waitpid(child, &status, 0));
    CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGSYS);
}

TEST(KioskOnBoard, TakesAnOrderFromTheTabletAndKeepsTheCardToItself) {
    Program kiosk({kioskPath});
    const Layout layout = awaitStart(kiosk);
    awaitColour(0.003, 0.003, 0x0d2e27);
    for (const Box& box : {layout.card(1, 0), layout.checkoutButton}) {
        const Point place = fractionOf(layout, box);
        for (const bool pressed : {true, false}) ::board::point(place.x, place.y, pressed);
    }
    STRCMP_EQUAL("kiosk: order 1: 1 x Pepperoni slice; eat in; $5.13\n", kiosk.await("order").c_str());

    Program info({infoPath, "--json"});
    info.await("\"usable\": false");
    info.await("master");
    CHECK_EQUAL(1, WEXITSTATUS(info.end(0)));
    CHECK_EQUAL(0, kiosk.end(SIGTERM));
}

TEST(KioskOnBoard, DrawsInRgb565AfterThe32BitConsole) {
    if (::board::name() == "virtio" || ::board::name() == "bochs") return test::skip("the plane has no RGB565");
    Program kiosk({kioskPath, "--rgb565"});
    awaitStart(kiosk);
    // The rail's colour, rounded to five and six bits.
    awaitColour(0.003, 0.003, 0x102c28);
    CHECK_EQUAL(0, kiosk.end(SIGTERM));
}

TEST(KioskOnBoard, FollowsATurnedPanelWithATouchScreenThatComesLate) {
    Program kiosk({kioskPath}, Start::Turned);
    const Layout layout = awaitStart(kiosk);
    CHECK(layout.tall);
    awaitColour(0.5, 0.003, 0xf8f4ec);
    awaitColour(0.997, 0.997, 0x14463a);  // the end of the rail, which runs along the picture's top

    TouchScreen screen;
    kiosk.await("kiosk: reading");
    const auto press = [&](int slot, const Box& box) {
        const Point place = fractionOf(layout, box);
        screen.press(slot, 1 - place.y, place.x);
    };
    press(0, layout.card(0, 0));
    press(1, layout.card(2, 0));
    screen.lift(0);
    screen.lift(1);
    press(0, layout.checkoutButton);
    screen.lift(0);
    STRCMP_CONTAINS("1 x House burger, 1 x Miso ramen;", kiosk.await("order").c_str());
    CHECK_EQUAL(0, kiosk.end(SIGTERM));
}

TEST(KioskOnBoard, AsProcessOneSleepsWhenIdleWakesOnTouchAndPowersOff) {
    TouchScreen screen;
    Program kiosk({kioskPath, "--idle=1"}, Start::AsProcessOne);
    kiosk.await("display off");
    while (anyDisplayIsOn()) usleep(50'000);
    while (!anyDisplayIsOn()) {
        screen.tap(0.003, 0.003);
        usleep(100'000);
    }
    kiosk.await("display on");
    // This is how the kernel reports that a namespace's process 1 asked to power off.
    const int status = kiosk.end(SIGTERM);
    CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGINT);
    kiosk.await("kiosk: exit status 0");
}

}  // namespace vitrine::kiosk

int main(int argc, char** argv) {
    if (argc < 3) return 2;
    vitrine::kiosk::kioskPath = argv[1];
    vitrine::kiosk::infoPath = argv[2];
    return vitrine::test::runTests(argc - 2, argv + 2);
}
