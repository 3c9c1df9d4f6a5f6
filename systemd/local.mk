if PROGRAMS
# Under the prefix, like all else. systemd looks in both /usr/lib and /usr/local/lib.
unitdir = $(prefix)/lib/systemd/system
sysusersdir = $(prefix)/lib/sysusers.d

dist_unit_DATA = systemd/kn86d-cartridge.socket systemd/kn86d-control.socket
unit_DATA = systemd/kn86d.service systemd/kn86-cartridge@.service
dist_sysusers_DATA = systemd/kn86d.conf
EXTRA_DIST += $(unit_DATA:=.in)
CLEANFILES += $(unit_DATA)

systemd/%.service: systemd/%.service.in Makefile
	$(SUBSTITUTE)
endif
