EXTRA_DIST += tests/fuzz/fuzz.h tests/fuzz/run-fuzzers tests/fuzz/seeds tests/fuzz/unguided.txt

if FUZZERS
fuzzers += tests/fuzz/fuzz-utf8
tests_fuzz_fuzz_utf8_LDADD = protocol/libprotocol.la

fuzzers += tests/fuzz/fuzz-dispatch
tests_fuzz_fuzz_dispatch_SOURCES = tests/fuzz/fuzz-dispatch.c tests/unit/daemon/rig.c
tests_fuzz_fuzz_dispatch_LDADD = $(DAEMON_LIBS)

EXTRA_PROGRAMS += $(fuzzers)
$(fuzzers): private AM_LDFLAGS += -fsanitize=fuzzer

FUZZ_SECONDS = 5
fuzz_chosen = $(if $(FUZZ_ONLY),tests/fuzz/fuzz-$(FUZZ_ONLY),$(fuzzers))
fuzz: $(BUILT_SOURCES) $(fuzz_chosen)
	$(srcdir)/tests/fuzz/run-fuzzers $(FUZZ_SECONDS) $(fuzz_chosen)
endif
