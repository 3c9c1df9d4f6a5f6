# Tests of the scene, the renderer and the server.
unit_tests += tests/unit/test-picture tests/unit/test-bars
tests_unit_test_picture_SOURCES = tests/unit/test-picture.c \
	tests/unit/random-command.c tests/unit/random-command.h \
	tests/unit/reference.c tests/unit/reference.h
tests_unit_test_picture_LDADD = $(CORE_LIBS) $(UNIT_LIBS)
tests_unit_test_bars_LDADD = $(CORE_LIBS) $(UNIT_LIBS)

integration_tests += tests/integration/test_authority.py tests/integration/test_firmware.py \
	tests/integration/test_focus.py tests/integration/test_limits.py \
	tests/integration/test_process.py
EXTRA_DIST += tests/integration/wire.py

if PROGRAMS
unit_tests += tests/unit/test-cost
tests_unit_test_cost_SOURCES = tests/unit/test-cost.c tests/rig.c tests/rig.h
tests_unit_test_cost_LDADD = $(DAEMON_LIBS) $(UNIT_LIBS)
tests_unit_test_cost_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc

if FUZZERS
fuzzers += tests/fuzz/fuzz-dispatch
tests_fuzz_fuzz_dispatch_SOURCES = tests/fuzz/fuzz-dispatch.c tests/rig.c
tests_fuzz_fuzz_dispatch_LDADD = $(DAEMON_LIBS)
endif
endif
