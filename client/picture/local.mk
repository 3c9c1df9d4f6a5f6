noinst_LIBRARIES += client/picture/libscreen.a
client_picture_libscreen_a_SOURCES = client/picture/screen.c client/picture/screen.h

unit_tests += tests/unit/client/picture/test-screen
tests_unit_client_picture_test_screen_LDADD = client/picture/libscreen.a protocol/libprotocol.la $(UNIT_LIBS)
