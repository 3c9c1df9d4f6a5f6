daemon_libcore_a_SOURCES += \
	daemon/scene/bars.c daemon/scene/bars.h \
	daemon/scene/bitmap.c daemon/scene/bitmap.h \
	daemon/scene/blit.c daemon/scene/blit.h \
	daemon/scene/grid.c daemon/scene/grid.h \
	daemon/scene/layer.c daemon/scene/layer.h \
	daemon/scene/oled.c daemon/scene/oled.h \
	daemon/scene/picture.c daemon/scene/picture.h \
	daemon/scene/refusal.c daemon/scene/refusal.h \
	daemon/scene/scene.c daemon/scene/scene.h \
	daemon/scene/shapes.c daemon/scene/shapes.h \
	daemon/scene/shift.c daemon/scene/shift.h \
	daemon/scene/snapshot.c daemon/scene/snapshot.h \
	daemon/scene/sprites.c daemon/scene/sprites.h \
	daemon/scene/surface.c daemon/scene/surface.h \
	daemon/scene/teletype.c daemon/scene/teletype.h \
	daemon/scene/ticker.c daemon/scene/ticker.h \
	daemon/scene/vector.h

unit_tests += tests/unit/daemon/scene/test-bars
tests_unit_daemon_scene_test_bars_LDADD = $(CORE_LIBS) $(UNIT_LIBS)

unit_tests += tests/unit/daemon/scene/test-layer
tests_unit_daemon_scene_test_layer_LDADD = $(CORE_LIBS) $(UNIT_LIBS)

unit_tests += tests/unit/daemon/scene/test-teletype
tests_unit_daemon_scene_test_teletype_LDADD = $(CORE_LIBS) $(UNIT_LIBS)
