#ifndef KN86_CONFIG_FILE_H
#define KN86_CONFIG_FILE_H

#include "daemon/config/options.h"
#include "daemon/config/values.h"

/* Applies each line of a configuration file, and logs every fault in it. */
bool config_file_parse(struct config_draft *draft, const char *path, struct span contents,
		       const struct options *options);

#endif
