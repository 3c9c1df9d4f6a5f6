noinst_LTLIBRARIES += tests/pico/libmodel.la
tests_pico_libmodel_la_SOURCES = tests/pico/model.c tests/pico/model.h

unit_tests += tests/unit/test-pico tests/unit/test-session tests/unit/test-link
RIG_SOURCE = tests/pico/rig.c tests/pico/rig.h
RIG_LIBS = tests/pico/libmodel.la daemon/coproc/liblink.la protocol/libpico.la $(UNIT_LIBS)
tests_unit_test_pico_LDADD = protocol/libpico.la $(UNIT_LIBS)
tests_unit_test_session_SOURCES = tests/unit/test-session.c $(RIG_SOURCE)
tests_unit_test_session_LDADD = $(RIG_LIBS)
tests_unit_test_link_SOURCES = tests/unit/test-link.c $(RIG_SOURCE)
tests_unit_test_link_LDADD = $(RIG_LIBS)

if FUZZERS
fuzzers += tests/fuzz/fuzz-link
tests_fuzz_fuzz_link_LDADD = daemon/coproc/liblink.la protocol/libpico.la
endif

if PROGRAMS
noinst_LTLIBRARIES += tests/pico/libsimulator.la
tests_pico_libsimulator_la_SOURCES = tests/pico/simulator.c tests/pico/simulator.h
tests_pico_libsimulator_la_LIBADD = tests/pico/libmodel.la daemon/libbase.la protocol/libprotocol.la

bin_PROGRAMS += tests/pico/kn86-picosim
tests_pico_kn86_picosim_SOURCES = tests/pico/picosim.c \
	tests/pico/settings.c tests/pico/settings.h tests/pico/show.c tests/pico/show.h
tests_pico_kn86_picosim_LDADD = tests/pico/libsimulator.la protocol/libpico.la

unit_tests += tests/unit/test-port
tests_unit_test_port_LDADD = daemon/coproc/libcoproc.la tests/pico/libsimulator.la $(UNIT_LIBS)

noinst_PROGRAMS += tests/pico/bench-link
tests_pico_bench_link_LDADD = daemon/coproc/libcoproc.la tests/pico/libsimulator.la
endif

integration_tests += tests/integration/test_picosim.py tests/integration/test_link.py
EXTRA_DIST += tests/integration/picosim.py
dist_man_MANS += man/kn86-pico.7 man/kn86-picosim.1
