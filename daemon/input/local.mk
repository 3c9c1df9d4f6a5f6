if PROGRAMS
daemon_libdaemon_a_SOURCES += \
	daemon/input/battery.c daemon/input/battery.h \
	daemon/input/keyboard.c daemon/input/keyboard.h \
	daemon/input/keyboards.c daemon/input/keyboards.h
endif

integration_tests += tests/integration/test_battery.py
