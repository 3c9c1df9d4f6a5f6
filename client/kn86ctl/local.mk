noinst_LIBRARIES += client/kn86ctl/libscreen.a
client_kn86ctl_libscreen_a_SOURCES = client/kn86ctl/screen.c client/kn86ctl/screen.h

unit_tests += tests/unit/test-screen
tests_unit_test_screen_LDADD = client/kn86ctl/libscreen.a protocol/libprotocol.la $(UNIT_LIBS)

if PROGRAMS
# The parts that need no daemon, which the unit tests and the fuzzers link too.
noinst_LIBRARIES += client/kn86ctl/libscript.a
client_kn86ctl_libscript_a_SOURCES = \
	client/kn86ctl/journal.c client/kn86ctl/journal.h \
	client/kn86ctl/picture.c client/kn86ctl/picture.h \
	client/kn86ctl/picture-pbm.c client/kn86ctl/picture-png.c \
	client/kn86ctl/prune.c client/kn86ctl/prune.h \
	client/kn86ctl/script-parse.c client/kn86ctl/script-write.c client/kn86ctl/script.h \
	client/kn86ctl/script-words.c client/kn86ctl/script-words.h \
	client/kn86ctl/suggest.c client/kn86ctl/suggest.h

bin_PROGRAMS += client/kn86ctl/kn86ctl
client_kn86ctl_kn86ctl_SOURCES = \
	client/kn86ctl/main.c client/kn86ctl/commands.h \
	client/kn86ctl/draw.c \
	client/kn86ctl/one-line.c client/kn86ctl/one-line.h \
	client/kn86ctl/pattern.c \
	client/kn86ctl/player.c client/kn86ctl/player.h \
	client/kn86ctl/query.c \
	client/kn86ctl/report.c client/kn86ctl/report.h \
	client/kn86ctl/screenshot.c \
	client/kn86ctl/session.c client/kn86ctl/session.h \
	client/kn86ctl/show.c client/kn86ctl/show.h \
	client/kn86ctl/signals.c client/kn86ctl/signals.h \
	client/kn86ctl/terminal.c client/kn86ctl/terminal.h \
	client/kn86ctl/text-view.c client/kn86ctl/text-view.h \
	client/kn86ctl/traffic.c \
	client/kn86ctl/watch.c
client_kn86ctl_kn86ctl_LDADD = client/kn86ctl/libscript.a client/kn86ctl/libscreen.a \
	client/kn86ctl/libdoctor.a client/lib/libdeck.la $(EVDEV_LIBS) $(PNG_LIBS) $(JANSSON_LIBS)

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = client/kn86ctl/completion/kn86ctl
dist_man_MANS += man/kn86ctl.1 man/kn86-draw.5

SCRIPT_LIBS = client/kn86ctl/libscript.a protocol/libprotocol.la $(EVDEV_LIBS) $(PNG_LIBS)
unit_tests += tests/unit/test-journal tests/unit/test-image tests/unit/test-script
tests_unit_test_journal_LDADD = $(SCRIPT_LIBS) $(UNIT_LIBS)
tests_unit_test_image_LDADD = $(SCRIPT_LIBS) $(UNIT_LIBS)
tests_unit_test_script_LDADD = $(SCRIPT_LIBS) $(UNIT_LIBS)

integration_tests += tests/integration/test_ctl.py tests/integration/test_ctl_draw.py \
	tests/integration/test_ctl_manual.py tests/integration/test_ctl_pictures.py \
	tests/integration/test_ctl_record.py tests/integration/test_ctl_watch.py

if FUZZERS
fuzzers += tests/fuzz/fuzz-pbm tests/fuzz/fuzz-script
tests_fuzz_fuzz_pbm_LDADD = $(SCRIPT_LIBS)
tests_fuzz_fuzz_script_LDADD = $(SCRIPT_LIBS)
endif
endif
