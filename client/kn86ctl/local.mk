noinst_LTLIBRARIES += client/kn86ctl/libscreen.la
client_kn86ctl_libscreen_la_SOURCES = client/kn86ctl/screen.c client/kn86ctl/screen.h

unit_tests += tests/unit/test-screen
tests_unit_test_screen_LDADD = client/kn86ctl/libscreen.la protocol/libprotocol.la $(UNIT_LIBS)
