noinst_LIBRARIES += client/tool/libtools.a
client_tool_libtools_a_SOURCES = \
	client/tool/report.c client/tool/report.h \
	client/tool/signals.c client/tool/signals.h \
	client/tool/suggest.c client/tool/suggest.h
