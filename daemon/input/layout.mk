if PROGRAMS
AM_CPPFLAGS += $(XKBCOMMON_CFLAGS)
DAEMON_LIBS += $(XKBCOMMON_LIBS)
daemon_libdaemon_a_SOURCES += \
	daemon/input/compose.c daemon/input/compose.h \
	daemon/input/keymap.c daemon/input/keymap.h \
	daemon/input/layout.c daemon/input/layout.h

unit_tests += tests/unit/daemon/input/test-layout
tests_unit_daemon_input_test_layout_LDADD = $(DAEMON_LIBS) $(UNIT_LIBS)
endif
