if PROGRAMS
# The parts that need no daemon, which the unit tests and the fuzzers link too.
noinst_LIBRARIES += client/script/libscript.a
client_script_libscript_a_SOURCES = \
	client/script/journal.c client/script/journal.h \
	client/picture/picture.c client/picture/picture.h \
	client/picture/pbm.c client/picture/png.c \
	client/script/prune.c client/script/prune.h \
	client/script/parse.c client/script/write.c client/script/script.h \
	client/script/words.c client/script/words.h \
	client/tool/suggest.c client/tool/suggest.h

SCRIPT_LIBS = client/script/libscript.a protocol/libprotocol.la $(EVDEV_LIBS) $(PNG_LIBS)
unit_tests += tests/unit/client/script/test-journal tests/unit/client/picture/test-picture tests/unit/client/script/test-script
tests_unit_client_script_test_journal_LDADD = $(SCRIPT_LIBS) $(UNIT_LIBS)
tests_unit_client_picture_test_picture_LDADD = $(SCRIPT_LIBS) $(UNIT_LIBS)
tests_unit_client_script_test_script_LDADD = $(SCRIPT_LIBS) $(UNIT_LIBS)

if FUZZERS
fuzzers += tests/fuzz/fuzz-pbm tests/fuzz/fuzz-script
tests_fuzz_fuzz_pbm_LDADD = $(SCRIPT_LIBS)
tests_fuzz_fuzz_script_LDADD = $(SCRIPT_LIBS)
endif
endif
