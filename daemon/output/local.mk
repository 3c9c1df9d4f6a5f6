if PROGRAMS
noinst_LTLIBRARIES += daemon/output/libdrmoutput.la
daemon_output_libdrmoutput_la_SOURCES = \
	daemon/hotplug.c daemon/hotplug.h \
	daemon/output/atomic.c daemon/output/atomic.h \
	daemon/output/card.c daemon/output/card.h \
	daemon/output/console.c daemon/output/console.h \
	daemon/output/drm.c \
	daemon/output/flipper.c daemon/output/flipper.h \
	daemon/output/framebuffer.c daemon/output/framebuffer.h \
	daemon/output/mode.c daemon/output/mode.h \
	daemon/output/output.h \
	daemon/output/scanout.c daemon/output/scanout.h
daemon_output_libdrmoutput_la_LIBADD = $(DRM_LIBS) $(UDEV_LIBS)

noinst_LTLIBRARIES += daemon/input/libinput.la
daemon_input_libinput_la_SOURCES = \
	daemon/input/keyboard.c daemon/input/keyboard.h \
	daemon/input/keyboards.c daemon/input/keyboards.h
daemon_input_libinput_la_LIBADD = $(EVDEV_LIBS)
endif
