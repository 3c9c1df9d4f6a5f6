if PROGRAMS
AM_CPPFLAGS += $(DRM_CFLAGS) $(EVENT_CFLAGS) $(SERIALPORT_CFLAGS) $(INIH_CFLAGS) $(UDEV_CFLAGS) \
	$(SYSTEMD_CFLAGS) $(EVDEV_CFLAGS) $(ZLIB_CFLAGS) $(PNG_CFLAGS) $(JANSSON_CFLAGS)

noinst_LTLIBRARIES += daemon/libbase.la
daemon_libbase_la_SOURCES = daemon/log.c daemon/log.h daemon/timer.c daemon/timer.h
daemon_libbase_la_LIBADD = $(EVENT_LIBS)
endif
