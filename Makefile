# A thin front for Meson and the scripts in cross/, board/qemu/ and tests/. `make help` lists the commands.
PREFIX ?= /usr/local
TARGET ?= host
BOARD ?= virtio
LINUX ?= bookworm
TIMEOUT ?= 120
PYTHON := cross/bootstrap && python3
CROSS_TREES := arm64 armhf cortex-a7 cortex-a9 cortex-a53

# Values reach the scripts through the environment, so that quotes and spaces in them survive.
export APP ARGS BOARD DESTDIR JOBS KERNEL_ARGS LINUX OPTIONS PREFIX SETUP TIMEOUT
BOARD_FLAGS = --board="$$BOARD" --linux="$$LINUX" --app="$$APP" --args="$$ARGS" --timeout="$$TIMEOUT" \
              --kernel-args="$$KERNEL_ARGS"

define HELP
make                 libvitrine.a, the loader driver and the programs, in build/host
make arm64           the same for ARM, in build/arm64; also $(wordlist 2,9,$(CROSS_TREES))
make run             boot the kiosk (or APP) as process 1 of an emulated board
make boot APP=path   boot a static program; fails if it fails or hangs
make test            all tests; ONLY='host arm64 armhf boards install' picks among them
make boards          the board tests that need another Debian suite; ONLY='imx6ul bullseye sid' picks among them
make clients         run Vulkan programs written elsewhere on the loader driver
make bench           the benchmark, beside the peers
make lint            format, clang-tidy, script and dependency checks
make install         install TARGET (host) under DESTDIR and PREFIX (/usr/local)
make dist            the source archive, in build/dist
make clean           remove build/

BOARD=virtio         or vkms, bochs, vexpress, imx6ul
LINUX=bookworm       the Debian suite whose kernel the board boots; or bullseye, sid
ARGS='...'           arguments for the booted program, the clients or the benchmark
TIMEOUT=120          seconds until a booted program counts as hung; 0 for never
KERNEL_ARGS='...'    added to the board's kernel command line
OPTIONS='-Dx=y'      Meson options
JOBS=n               parallel jobs (one for each core)
SETUP=no             install no Debian packages
endef
export HELP

.PHONY: host $(CROSS_TREES) run boot test boards clients bench lint install dist clean help
.NOTPARALLEL:

host $(CROSS_TREES):
	@$(PYTHON) -m cross.build $@

run boot:
	@$(PYTHON) -m board.qemu $@ $(BOARD_FLAGS)

test:
	@$(PYTHON) -m tests.run $(ONLY)

boards:
	@$(PYTHON) -m tests.board.qemu.other_suites $(ONLY)

clients bench:
	@$(PYTHON) -m tests.$@.run $(ARGS)

lint:
	@.ci/run lint

install:
	@$(PYTHON) -m cross.build $(TARGET) --install="$$PREFIX"

dist:
	@$(PYTHON) -m cross.dist

clean:
	rm -rf build

help:
	@echo "$$HELP"
