#include "tests/bench/lcdd.h"

#include <glob.h>
#include <libgen.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/bench/measure.h"
#include "tests/bench/child.h"

static struct sockaddr_in free_port(void)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
				       .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	socklen_t size = sizeof(address);
	const int probe = socket(AF_INET, SOCK_STREAM, 0);

	require(bind(probe, (struct sockaddr *)&address, size) == 0 &&
			getsockname(probe, (struct sockaddr *)&address, &size) == 0,
		"finding a free port");
	close(probe);
	return address;
}

static void write_config(int port)
{
	FILE *file = fopen("LCDd.conf", "we");
	glob_t drivers;

	require(file && glob("/usr/lib/*/lcdproc/text.so", 0, NULL, &drivers) == 0,
		"finding LCDd: install lcdproc");
	fprintf(file,
		"[server]\nDriverPath=%s/\nDriver=text\nBind=127.0.0.1\nPort=%d\nForeground=yes\n"
		"ServerScreen=no\nHeartbeat=off\n[text]\nSize=%dx%d\n",
		dirname(drivers.gl_pathv[0]), port, KN86_COLS, KN86_ROWS);
	fclose(file);
	globfree(&drivers);
}

void lcdd_start(struct lcdd *lcdd)
{
	const struct sockaddr_in address = free_port();

	write_config(ntohs(address.sin_port));
	/* Its text driver never flushes, and a pipe would show each frame two frames late. */
	lcdd->pid = child_start((const char *[]){ "/usr/bin/stdbuf", "-oL", "/usr/sbin/LCDd", "-c",
						  "LCDd.conf", NULL },
				&lcdd->screen);
	lcdd->socket = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
	for (int tries = 0;
	     connect(lcdd->socket, (const struct sockaddr *)&address, sizeof(address)) < 0;
	     tries++) {
		require(tries < 500, "connecting to LCDd");
		pause_ms(10);
	}
	setsockopt(lcdd->socket, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	dprintf(lcdd->socket, "hello\nscreen_add s\nscreen_set s -priority foreground\n");
	for (int row = 0; row < KN86_LAST_ROW; row++)
		dprintf(lcdd->socket, "widget_add s r%d string\n", row);
}

void lcdd_show(const struct lcdd *lcdd, const struct page_text *page)
{
	char text[4096];
	int size = 0;

	for (int row = 0; row < KN86_LAST_ROW; row++)
		size += snprintf(text + size, sizeof(text) - size, "widget_set s r%d 1 %d %s\n",
				 row, row + 2, page->rows[row]);
	require(write(lcdd->socket, text, size) == size, "writing to LCDd");

	for (int row = 0; row < KN86_LAST_ROW;) {
		require(fgets(text, sizeof(text), lcdd->screen), "reading LCDd's screen");
		row = strstr(text, page->rows[row]) ? row + 1 : 0;
	}
	while (recv(lcdd->socket, text, sizeof(text), MSG_DONTWAIT) > 0)
		continue;
}
