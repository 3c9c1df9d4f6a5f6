EXTRA_DIST += tests/fuzz/coverage.awk tests/fuzz/fuzz.h tests/fuzz/run-fuzzers \
	tests/fuzz/seeds tests/fuzz/unguided.txt

if FUZZERS
fuzzers += tests/fuzz/fuzz-utf8
tests_fuzz_fuzz_utf8_LDADD = protocol/libprotocol.la

fuzzers += tests/fuzz/fuzz-dispatch
tests_fuzz_fuzz_dispatch_SOURCES = tests/fuzz/fuzz-dispatch.c tests/fuzz/peer.c tests/fuzz/peer.h \
	tests/fuzz/shortcuts.c tests/fuzz/shortcuts.h tests/fuzz/take.c tests/fuzz/take.h \
	tests/unit/daemon/rig.c
tests_fuzz_fuzz_dispatch_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=renderer_reset,--wrap=renderer_draw \
	-Wl,--wrap=surface_create,--wrap=surface_destroy
tests_fuzz_fuzz_dispatch_LDADD = $(DAEMON_LIBS)

EXTRA_PROGRAMS += $(fuzzers)
$(fuzzers): private AM_LDFLAGS += -fsanitize=fuzzer

FUZZ_SECONDS = 5
fuzz_chosen = $(if $(FUZZ_ONLY),tests/fuzz/fuzz-$(FUZZ_ONLY),$(fuzzers))
fuzz: $(BUILT_SOURCES) $(fuzz_chosen)
	$(srcdir)/tests/fuzz/run-fuzzers $(FUZZ_SECONDS) $(fuzz_chosen)

# In a build with clang's -fprofile-instr-generate -fcoverage-mapping. It tries no new input.
fuzz-coverage: $(BUILT_SOURCES) tests/fuzz/fuzz-dispatch
	LLVM_PROFILE_FILE=dispatch.profraw tests/fuzz/fuzz-dispatch -runs=0 -verbosity=0 -close_fd_mask=3 \
		$(wildcard $(FUZZ_CORPUS)) $(srcdir)/tests/fuzz/seeds/dispatch
	llvm-profdata merge -o dispatch.profdata dispatch.profraw
	llvm-cov export -format=lcov -instr-profile=dispatch.profdata tests/fuzz/fuzz-dispatch | \
		$(AWK) -f $(srcdir)/tests/fuzz/coverage.awk
CLEANFILES += dispatch.profraw dispatch.profdata
endif
