noinst_LIBRARIES += client/picosim/libmodel.a
client_picosim_libmodel_a_SOURCES = client/picosim/model.c client/picosim/model.h

if PROGRAMS
noinst_LIBRARIES += client/picosim/libsimulator.a
client_picosim_libsimulator_a_SOURCES = client/picosim/simulator.c client/picosim/simulator.h
SIMULATOR_LIBS = client/picosim/libsimulator.a client/picosim/libmodel.a protocol/libprotocol.la \
	$(EVENT_LIBS)

bin_PROGRAMS += client/picosim/kn86-picosim
client_picosim_kn86_picosim_SOURCES = client/picosim/main.c \
	client/picosim/settings.c client/picosim/settings.h client/picosim/show.c client/picosim/show.h
client_picosim_kn86_picosim_LDADD = $(SIMULATOR_LIBS)
endif

integration_tests += tests/integration/test_picosim.py tests/integration/test_link.py
EXTRA_DIST += tests/integration/picosim.py
dist_man_MANS += man/kn86-pico.7 man/kn86-picosim.1
