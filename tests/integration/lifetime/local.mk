if PROGRAMS
check_PROGRAMS += tests/integration/lifetime/puppet
tests_integration_lifetime_puppet_LDADD = client/lib/libdeck.la
endif

integration_tests += tests/integration/test_lifetimes.py
EXTRA_DIST += tests/integration/lifetime/actors.py tests/integration/lifetime/client.py \
	tests/integration/lifetime/keyboard.py \
	tests/integration/lifetime/model.py tests/integration/lifetime/shrink.py \
	tests/integration/lifetime/sound.py tests/integration/lifetime/steps.py \
	tests/integration/lifetime/trial.py tests/integration/lifetime/kept.txt
