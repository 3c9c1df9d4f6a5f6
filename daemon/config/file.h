#ifndef KN86_CONFIG_FILE_H
#define KN86_CONFIG_FILE_H

#include "daemon/config/options.h"
#include "protocol/buffer.h"

/* Reads a small file, gzipped or not. Returns why it could not, or NULL. */
const char *config_file_read(const char *path, struct buffer *contents);
/* Applies each line of a configuration file, and logs every fault in it. */
bool config_file_parse(struct config_draft *draft, const char *path, struct span contents,
		       const struct options *options);

#endif
