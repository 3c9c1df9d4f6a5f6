noinst_LTLIBRARIES += tests/pico/libmodel.la
tests_pico_libmodel_la_SOURCES = tests/pico/model.c tests/pico/model.h

if PROGRAMS
noinst_LTLIBRARIES += tests/pico/libsimulator.la
tests_pico_libsimulator_la_SOURCES = tests/pico/simulator.c tests/pico/simulator.h
tests_pico_libsimulator_la_LIBADD = tests/pico/libmodel.la daemon/libbase.la protocol/libprotocol.la

bin_PROGRAMS += tests/pico/kn86-picosim
tests_pico_kn86_picosim_SOURCES = tests/pico/picosim.c \
	tests/pico/settings.c tests/pico/settings.h tests/pico/show.c tests/pico/show.h
tests_pico_kn86_picosim_LDADD = tests/pico/libsimulator.la protocol/libpico.la
endif
