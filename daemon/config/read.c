#include "daemon/config/read.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

enum {
	MAX_FILE_SIZE = 1 << 20
};

static const char *read_stream(gzFile stream, struct buffer *contents)
{
	uint8_t chunk[4096];
	int size, status;

	while ((size = gzread(stream, chunk, sizeof(chunk))) > 0) {
		if (!buffer_append(contents, (struct span){ chunk, (size_t)size }))
			return strerror(ENOMEM);
		if (buffer_size(contents) > MAX_FILE_SIZE)
			return "it holds more than 1 MiB";
	}
	gzerror(stream, &status);
	if (status == Z_ERRNO)
		return strerror(errno);
	return status == Z_OK ? NULL : "its gzip data is damaged or cut short";
}

const char *read_small_file(const char *path, struct buffer *contents)
{
	/* O_NONBLOCK is for the opening alone, which would wait for ever on an idle FIFO. */
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);

	if (fd < 0)
		return strerror(errno);

	gzFile stream = fcntl(fd, F_SETFL, 0) == 0 ? gzdopen(fd, "rb") : NULL;
	const char *const fault = stream ? read_stream(stream, contents) : strerror(errno);
	if (stream)
		gzclose(stream);
	else
		close(fd);
	return fault;
}
