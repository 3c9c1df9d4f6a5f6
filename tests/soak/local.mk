EXTRA_DIST += tests/soak/soak.py

if PROGRAMS
soak: all
	@$(AM_TESTS_ENVIRONMENT) PYTHONPATH=$(srcdir)/tests/integration python3 $(srcdir)/tests/soak/soak.py
endif
