if PROGRAMS
noinst_LIBRARIES += daemon/bench/libtrials.a
daemon_bench_libtrials_a_SOURCES = \
	daemon/bench/commands.c \
	daemon/bench/frames.c \
	daemon/bench/measure.c daemon/bench/measure.h \
	daemon/bench/pages.c daemon/bench/pages.h \
	daemon/bench/stage.c daemon/bench/stage.h \
	daemon/bench/trials.h
TRIAL_LIBS = daemon/bench/libtrials.a client/lib/libdeck.la $(DAEMON_LIBS)

bin_PROGRAMS += daemon/bench/kn86-bench
daemon_bench_kn86_bench_SOURCES = daemon/bench/main.c \
	daemon/bench/borrow.c daemon/bench/borrow.h \
	daemon/bench/report.c daemon/bench/report.h
daemon_bench_kn86_bench_LDADD = $(TRIAL_LIBS)
dist_man_MANS += man/kn86-bench.1
integration_tests += tests/integration/test_bench.py
EXTRA_DIST += tests/vm/test_bench_display.py
endif
