#include "daemon/bench/report.h"

#include <sys/utsname.h>

#include "daemon/bench/measure.h"
#include "daemon/bench/trials.h"

/* Prints the rest of the first line of a file that starts with the key, if there is one. */
static void print_fact(const char *label, const char *path, const char *key)
{
	FILE *file = fopen(path, "re");
	char line[256];

	while (file && fgets(line, sizeof(line), file)) {
		if (strncmp(line, key, strlen(key)) == 0) {
			const char *value = line + strlen(key) + strspn(line + strlen(key), "\t :");

			printf("%-9s %.*s\n", label, (int)strcspn(value, "\n"), value);
			break;
		}
	}
	if (file)
		fclose(file);
}

void print_report(const struct output *output, int rounds)
{
	struct utsname system;

	require(uname(&system) == 0, "naming the system");
	printf("kn86-bench %s, built by compiler %s\n", PACKAGE_VERSION, __VERSION__);
	print_fact("Board", "/proc/device-tree/model", "");
	print_fact("CPU", "/proc/cpuinfo", "model name");
	print_fact("Top kHz", "/sys/devices/system/cpu/cpu0/cpufreq/scaling_max_freq", "");
	print_fact("Governor", "/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor", "");
	printf("%-9s %s %s\n", "Kernel", system.release, system.machine);
	if (output->device[0])
		printf("%-9s scan-out, %s of %s at %s\n", "Buffers", output->connector,
		       output->device, output->mode);
	else
		printf("%-9s memory\n", "Buffers");
	printf("%-9s the median of %d rounds\n", "Times", rounds);
	fflush(stdout);
	try_frames(output, rounds);
	try_commands(output, rounds);
	require(fflush(stdout) == 0 && !ferror(stdout), "writing the report");
}
