EXTRA_DIST += daemon/config/kn86d.conf
dist_man_MANS += man/kn86d.conf.5

if PROGRAMS
daemon_libdaemon_a_SOURCES += \
	daemon/config/config.c daemon/config/config.h \
	daemon/config/file.c daemon/config/file.h \
	daemon/config/keys.c daemon/config/keys.h \
	daemon/config/options.c daemon/config/options.h \
	daemon/config/read.c daemon/config/read.h \
	daemon/config/system-keyboard.c daemon/config/system-keyboard.h \
	daemon/config/values.c daemon/config/values.h

integration_tests += tests/integration/test_config.py
unit_tests += tests/unit/daemon/config/test-config
tests_unit_daemon_config_test_config_LDADD = $(DAEMON_LIBS) $(UNIT_LIBS)
unit_tests += tests/unit/daemon/config/test-system-keyboard
tests_unit_daemon_config_test_system_keyboard_LDADD = $(DAEMON_LIBS) $(UNIT_LIBS)

if FUZZERS
fuzzers += tests/fuzz/fuzz-config
tests_fuzz_fuzz_config_LDADD = $(DAEMON_LIBS)
endif

# The owner's settings outlive both an install and an uninstall.
installed_config = $(DESTDIR)$(sysconfdir)/kn86d.conf

install-config:
	$(MKDIR_P) '$(DESTDIR)$(sysconfdir)'
	test -e '$(installed_config)' || test -h '$(installed_config)' || \
		$(INSTALL_DATA) $(srcdir)/daemon/config/kn86d.conf '$(installed_config)'

uninstall-config:
	if cmp -s $(srcdir)/daemon/config/kn86d.conf '$(installed_config)'; then \
		rm -f '$(installed_config)'; fi

install-exec-local: install-config
uninstall-local: uninstall-config
endif
