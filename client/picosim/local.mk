noinst_LIBRARIES += tests/pico/libmodel.a
tests_pico_libmodel_a_SOURCES = tests/pico/model.c tests/pico/model.h

unit_tests += tests/unit/test-pico tests/unit/test-session tests/unit/test-link
RIG_SOURCE = tests/pico/rig.c tests/pico/rig.h
RIG_LIBS = tests/pico/libmodel.a $(CORE_LIBS) $(UNIT_LIBS)
tests_unit_test_pico_LDADD = $(CORE_LIBS) $(UNIT_LIBS)
tests_unit_test_session_SOURCES = tests/unit/test-session.c $(RIG_SOURCE)
tests_unit_test_session_LDADD = $(RIG_LIBS)
tests_unit_test_link_SOURCES = tests/unit/test-link.c $(RIG_SOURCE)
tests_unit_test_link_LDADD = $(RIG_LIBS)

if FUZZERS
fuzzers += tests/fuzz/fuzz-link
tests_fuzz_fuzz_link_LDADD = $(CORE_LIBS)
endif

if PROGRAMS
noinst_LIBRARIES += tests/pico/libsimulator.a
tests_pico_libsimulator_a_SOURCES = tests/pico/simulator.c tests/pico/simulator.h
SIMULATOR_LIBS = tests/pico/libsimulator.a tests/pico/libmodel.a $(DAEMON_LIBS)

bin_PROGRAMS += tests/pico/kn86-picosim
tests_pico_kn86_picosim_SOURCES = tests/pico/picosim.c \
	tests/pico/settings.c tests/pico/settings.h tests/pico/show.c tests/pico/show.h
tests_pico_kn86_picosim_LDADD = $(SIMULATOR_LIBS)

unit_tests += tests/unit/test-port
tests_unit_test_port_LDADD = $(SIMULATOR_LIBS) $(UNIT_LIBS)

noinst_PROGRAMS += tests/pico/bench-link
tests_pico_bench_link_LDADD = $(SIMULATOR_LIBS)
endif

integration_tests += tests/integration/test_picosim.py tests/integration/test_link.py
EXTRA_DIST += tests/integration/picosim.py
dist_man_MANS += man/kn86-pico.7 man/kn86-picosim.1
