daemon_libcore_a_SOURCES += protocol/pico.c protocol/pico.h
daemon_libcore_a_SOURCES += \
	daemon/coproc/counters.h \
	daemon/coproc/link.c daemon/coproc/link.h \
	daemon/coproc/session.c daemon/coproc/session.h \
	daemon/coproc/sound.c daemon/coproc/sound.h

if PROGRAMS
daemon_libdaemon_a_SOURCES += \
	daemon/coproc/coproc.c daemon/coproc/coproc.h \
	daemon/coproc/port.c daemon/coproc/port.h \
	daemon/coproc/tty.c daemon/coproc/tty.h
endif
