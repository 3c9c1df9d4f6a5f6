if PROGRAMS
daemon_libdaemon_a_SOURCES += \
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

daemon_libdaemon_a_SOURCES += \
	daemon/input/keyboard.c daemon/input/keyboard.h \
	daemon/input/keyboards.c daemon/input/keyboards.h

drm_rig_sources = \
	tests/unit/drm-rig.c tests/unit/drm-rig.h \
	tests/unit/fake-drm.c tests/unit/fake-drm.h \
	tests/unit/fake-drm-commit.c \
	tests/unit/fake-udev.c \
	tests/unit/scratch.c tests/unit/scratch.h
drm_rig_flags = $(AM_LDFLAGS) -Wl,--wrap=mmap -Wl,--wrap=mmap64

unit_tests += tests/unit/test-drm-attach tests/unit/test-drm-flip
tests_unit_test_drm_attach_SOURCES = tests/unit/test-drm-attach.c $(drm_rig_sources)
tests_unit_test_drm_attach_LDADD = $(DAEMON_LIBS) $(UNIT_LIBS)
tests_unit_test_drm_attach_LDFLAGS = $(drm_rig_flags)
tests_unit_test_drm_flip_SOURCES = tests/unit/test-drm-flip.c $(drm_rig_sources)
tests_unit_test_drm_flip_LDADD = $(DAEMON_LIBS) $(UNIT_LIBS)
tests_unit_test_drm_flip_LDFLAGS = $(drm_rig_flags)
endif
