if PROGRAMS
noinst_LIBRARIES += client/script/libscript.a
client_script_libscript_a_SOURCES = \
	client/script/chord.c client/script/chord.h \
	client/script/coverage.c client/script/coverage.h \
	client/script/entry.h \
	client/script/grammar.c client/script/parse.c client/script/write.c client/script/script.h \
	client/script/journal.c client/script/journal.h \
	client/script/key-hint.c client/script/key-hint.h \
	client/script/prune.c client/script/prune.h \
	client/script/setting.c client/script/setting.h \
	client/script/words.c client/script/words.h

SCRIPT_LIBS = client/script/libscript.a client/tool/libtools.a protocol/libprotocol.la $(EVDEV_LIBS)
unit_tests += tests/unit/client/script/test-journal tests/unit/client/script/test-script
tests_unit_client_script_test_journal_LDADD = $(SCRIPT_LIBS) $(UNIT_LIBS)
tests_unit_client_script_test_script_LDADD = $(SCRIPT_LIBS) $(UNIT_LIBS)

if FUZZERS
fuzzers += tests/fuzz/fuzz-script
tests_fuzz_fuzz_script_LDADD = $(SCRIPT_LIBS)
endif
endif
