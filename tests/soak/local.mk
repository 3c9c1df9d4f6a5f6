EXTRA_DIST += tests/soak/clients.py tests/soak/soak.py

if PROGRAMS
soak: all tests/integration/lifetime/puppet
	@$(AM_TESTS_ENVIRONMENT) PYTHONPATH=$(srcdir)/tests/integration \
		python3 $(srcdir)/tests/soak/soak.py $(SOAK_FLAGS)
endif
