daemon_libcore_a_SOURCES += daemon/render/font.c daemon/render/font.h
nodist_daemon_libcore_a_SOURCES = daemon/render/font-table.c
EXTRA_DIST += daemon/render/font.awk daemon/render/font.txt
CLEANFILES += daemon/render/font-table.c

daemon/render/font-table.c: daemon/render/font.awk daemon/render/font.txt
	$(AM_V_GEN)$(MKDIR_P) $(@D) && LC_ALL=C $(AWK) -f $(srcdir)/daemon/render/font.awk \
		$(srcdir)/daemon/render/font.txt >$@.tmp && mv $@.tmp $@

unit_tests += tests/unit/test-font
tests_unit_test_font_LDADD = $(CORE_LIBS) $(UNIT_LIBS)

if FUZZERS
fuzzers += tests/fuzz/fuzz-font
tests_fuzz_fuzz_font_LDADD = $(CORE_LIBS)
endif
