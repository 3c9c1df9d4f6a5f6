daemon_libcore_a_SOURCES += daemon/font/font.c daemon/font/font.h \
	daemon/font/joined.c daemon/font/joined.h
nodist_daemon_libcore_a_SOURCES = daemon/font/font-table.c
EXTRA_DIST += daemon/font/font.awk daemon/font/font.txt
CLEANFILES += daemon/font/font-table.c

daemon/font/font-table.c: daemon/font/font.awk daemon/font/font.txt
	$(AM_V_GEN)$(MKDIR_P) $(@D) && LC_ALL=C $(AWK) -f $(srcdir)/daemon/font/font.awk \
		$(srcdir)/daemon/font/font.txt >$@.tmp && mv $@.tmp $@

unit_tests += tests/unit/daemon/font/test-font
tests_unit_daemon_font_test_font_LDADD = $(CORE_LIBS) $(UNIT_LIBS)

if FUZZERS
fuzzers += tests/fuzz/fuzz-font
tests_fuzz_fuzz_font_LDADD = $(CORE_LIBS)
endif
