examplesdir = $(docdir)/examples
examples_DATA = client/examples/firmware.c client/examples/hello.c \
	client/examples/mission-board.c client/examples/sonar.c
dist_examples_SCRIPTS = client/examples/teletype.py client/examples/tuner.sh

# The shared library proves that they need nothing private.
noinst_PROGRAMS += client/examples/firmware client/examples/hello \
	client/examples/mission-board client/examples/sonar
client_examples_firmware_LDADD = client/lib/libkn86client.la
client_examples_hello_LDADD = client/lib/libkn86client.la
client_examples_mission_board_LDADD = client/lib/libkn86client.la
client_examples_sonar_LDADD = client/lib/libkn86client.la -lm

integration_tests += tests/integration/test_examples.py
