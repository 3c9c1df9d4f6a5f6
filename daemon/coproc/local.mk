noinst_LTLIBRARIES += protocol/libpico.la daemon/coproc/liblink.la
protocol_libpico_la_SOURCES = protocol/pico.c protocol/pico.h
daemon_coproc_liblink_la_SOURCES = \
	daemon/coproc/counters.h \
	daemon/coproc/link.c daemon/coproc/link.h \
	daemon/coproc/session.c daemon/coproc/session.h \
	daemon/coproc/sound.c daemon/coproc/sound.h

if PROGRAMS
noinst_LTLIBRARIES += daemon/coproc/libcoproc.la
daemon_coproc_libcoproc_la_SOURCES = \
	daemon/coproc/coproc.c daemon/coproc/coproc.h \
	daemon/coproc/port.c daemon/coproc/port.h \
	daemon/coproc/tty.c daemon/coproc/tty.h
daemon_coproc_libcoproc_la_LIBADD = daemon/coproc/liblink.la protocol/libpico.la \
	$(SERIALPORT_LIBS) $(EVENT_LIBS)
endif
