noinst_LTLIBRARIES += protocol/libprotocol.la
protocol_libprotocol_la_SOURCES = \
	protocol/buffer.c protocol/buffer.h \
	protocol/codepage.c protocol/codepage.h protocol/codepage-table.h \
	protocol/geometry.h \
	protocol/lines.c protocol/lines.h \
	protocol/message.c protocol/message.h \
	protocol/message-table.c \
	protocol/utf8.c protocol/utf8.h \
	protocol/util.h

unit_tests += tests/unit/test-message
tests_unit_test_message_LDADD = protocol/libprotocol.la $(UNIT_LIBS)
