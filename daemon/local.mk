# What needs only libc, and so can be tested on another architecture.
noinst_LIBRARIES += daemon/libcore.a
CORE_LIBS = daemon/libcore.a protocol/libprotocol.la -lm
daemon_libcore_a_SOURCES = \
	daemon/scene/bars.c daemon/scene/bars.h \
	daemon/scene/bitmap.c daemon/scene/bitmap.h \
	daemon/scene/grid.c daemon/scene/grid.h \
	daemon/scene/layer.c daemon/scene/layer.h \
	daemon/scene/oled.c daemon/scene/oled.h \
	daemon/scene/picture.c daemon/scene/picture.h \
	daemon/scene/refusal.c daemon/scene/refusal.h \
	daemon/scene/scene.c daemon/scene/scene.h \
	daemon/scene/shapes.c daemon/scene/shapes.h \
	daemon/scene/snapshot.c daemon/scene/snapshot.h \
	daemon/scene/sprites.c daemon/scene/sprites.h \
	daemon/scene/surface.c daemon/scene/surface.h \
	daemon/scene/teletype.c daemon/scene/teletype.h \
	daemon/scene/ticker.c daemon/scene/ticker.h \
	daemon/render/damage.c daemon/render/damage.h \
	daemon/render/paint.c daemon/render/paint.h \
	daemon/render/renderer.c daemon/render/renderer.h

if PROGRAMS
AM_CPPFLAGS += $(DRM_CFLAGS) $(EVENT_CFLAGS) $(SERIALPORT_CFLAGS) $(INIH_CFLAGS) $(UDEV_CFLAGS) \
	$(SYSTEMD_CFLAGS) $(EVDEV_CFLAGS) $(ZLIB_CFLAGS) $(PNG_CFLAGS) $(JANSSON_CFLAGS)

noinst_LIBRARIES += daemon/libdaemon.a
DAEMON_LIBS = daemon/libdaemon.a $(CORE_LIBS) $(DRM_LIBS) $(EVENT_LIBS) $(SERIALPORT_LIBS) \
	$(INIH_LIBS) $(UDEV_LIBS) $(SYSTEMD_LIBS) $(EVDEV_LIBS) $(ZLIB_LIBS)
daemon_libdaemon_a_SOURCES = \
	daemon/battery.c daemon/battery.h \
	daemon/clock.c daemon/clock.h \
	daemon/daemon.c daemon/daemon.h \
	daemon/display.c daemon/display.h \
	daemon/log.c daemon/log.h \
	daemon/samples.c daemon/samples.h \
	daemon/throttle.c daemon/throttle.h \
	daemon/timer.c daemon/timer.h \
	daemon/watchdog.c daemon/watchdog.h \
	daemon/output/memory.c \
	daemon/server/admission.c daemon/server/admission.h \
	daemon/server/client.c daemon/server/client.h \
	daemon/server/control.c \
	daemon/server/dispatch.c daemon/server/dispatch.h \
	daemon/server/drawing.c \
	daemon/server/handlers.h \
	daemon/server/inspect.c \
	daemon/server/keys.c daemon/server/keys.h \
	daemon/server/limits.h \
	daemon/server/listener.c daemon/server/listener.h \
	daemon/server/server.c daemon/server/server.h \
	daemon/server/sockets.c daemon/server/sockets.h \
	daemon/server/traffic.c daemon/server/traffic.h \
	daemon/server/turn.c daemon/server/turn.h \
	daemon/server/view.c daemon/server/view.h \
	daemon/server/voice.c

dist_man_MANS += man/kn86d.8 man/kn86-protocol.7
bin_PROGRAMS += daemon/kn86d
daemon_kn86d_SOURCES = daemon/main.c
daemon_kn86d_LDADD = $(DAEMON_LIBS)
endif
