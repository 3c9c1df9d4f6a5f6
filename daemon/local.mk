noinst_LTLIBRARIES += daemon/scene/libscene.la daemon/render/librender.la
daemon_scene_libscene_la_SOURCES = \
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
	daemon/scene/ticker.c daemon/scene/ticker.h
daemon_scene_libscene_la_LIBADD = -lm
daemon_render_librender_la_SOURCES = \
	daemon/render/damage.c daemon/render/damage.h \
	daemon/render/paint.c daemon/render/paint.h \
	daemon/render/renderer.c daemon/render/renderer.h
SCENE_LIBS = daemon/render/librender.la daemon/scene/libscene.la daemon/render/libfont.la \
	protocol/libprotocol.la

if PROGRAMS
AM_CPPFLAGS += $(DRM_CFLAGS) $(EVENT_CFLAGS) $(SERIALPORT_CFLAGS) $(INIH_CFLAGS) $(UDEV_CFLAGS) \
	$(SYSTEMD_CFLAGS) $(EVDEV_CFLAGS) $(ZLIB_CFLAGS) $(PNG_CFLAGS) $(JANSSON_CFLAGS)

noinst_LTLIBRARIES += daemon/libbase.la
daemon_libbase_la_SOURCES = daemon/log.c daemon/log.h daemon/timer.c daemon/timer.h
daemon_libbase_la_LIBADD = $(EVENT_LIBS)

noinst_LTLIBRARIES += daemon/libdaemon.la
daemon_libdaemon_la_SOURCES = \
	daemon/battery.c daemon/battery.h \
	daemon/clock.c daemon/clock.h \
	daemon/daemon.c daemon/daemon.h \
	daemon/display.c daemon/display.h \
	daemon/samples.c daemon/samples.h \
	daemon/throttle.c daemon/throttle.h \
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
daemon_libdaemon_la_LIBADD = $(SYSTEMD_LIBS)
DAEMON_LIBS = daemon/libdaemon.la daemon/libconfig.la daemon/coproc/libcoproc.la \
	daemon/input/libinput.la daemon/output/libdrmoutput.la daemon/libbase.la $(SCENE_LIBS)

dist_man_MANS += man/kn86d.8 man/kn86-protocol.7
bin_PROGRAMS += daemon/kn86d
daemon_kn86d_SOURCES = daemon/main.c
daemon_kn86d_LDADD = $(DAEMON_LIBS)
endif
