/* Groups, and who may use or is using the sockets and device nodes. */
#include <errno.h>
#include <grp.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "client/kn86ctl/doctor/checks.h"
#include "protocol/message.h"

#define NO_GROUP ((gid_t)-1)

static const struct {
	const char *file, *group;
} sockets[] = { { CARTRIDGE_SOCKET, CARTRIDGE_GROUP }, { CONTROL_SOCKET, CONTROL_GROUP } };

static gid_t group_id(const struct doctor *doctor, const char *name)
{
	char path[PATH_MAX];
	FILE *file = fopen(doctor_path(doctor, path, "/etc/group"), "re");
	gid_t id = NO_GROUP;

	if (!file)
		return id;
	/* cppcheck-suppress fgetgrentCalled ; there is one thread */
	for (const struct group *group; id == NO_GROUP && (group = fgetgrent(file));)
		if (text_is(group->gr_name, name))
			id = group->gr_gid;
	fclose(file);
	return id;
}

static bool open_to_group(const struct doctor *doctor, const struct stat *status, const char *group)
{
	return status->st_gid == group_id(doctor, group) && status->st_mode & S_IRGRP &&
	       status->st_mode & S_IWGRP;
}

/* Only the installed service relies on groups. */
bool doctor_is_for_system(const struct doctor *doctor)
{
	return text_is(doctor->runtime_dir, SYSTEM_RUNTIME_DIR);
}

void doctor_check_node(struct doctor *doctor, const char *node, const char *group)
{
	char path[PATH_MAX];
	struct stat status;

	if (stat(doctor_path(doctor, path, "%s", node), &status) < 0)
		doctor_say(doctor, VERDICT_FAULT, "mount devtmpfs on /dev, or pass the device in",
			   "%s: %s", node, strerror(errno));
	else if (doctor_is_for_system(doctor) && !open_to_group(doctor, &status, group))
		doctor_say(doctor, *doctor->unreachable ? VERDICT_FAULT : VERDICT_NOTE,
			   "remove any udev rule of yours for it, and run udevadm trigger",
			   "the group %s cannot use %s", group, node);
}

void doctor_check_holders(struct doctor *doctor, const char *node, enum verdict verdict,
			  const char *cure)
{
	char path[PATH_MAX], text[DOCTOR_TEXT_SIZE];
	glob_t descriptors = { 0 };
	long last_pid = 0;

	glob(doctor_path(doctor, path, "/proc/[0-9]*/fd/*"), 0, NULL, &descriptors);
	for (size_t i = 0; i < descriptors.gl_pathc; i++) {
		const char *link = descriptors.gl_pathv[i];
		const long pid = strtol(link + strlen(doctor->root) + strlen("/proc/"), NULL, 10);

		if (pid == last_pid || !text_is(doctor_read_link(link, text), node))
			continue;
		last_pid = pid;
		doctor_read(doctor_path(doctor, path, "/proc/%ld/comm", pid), text);
		if (!text_is(text, "kn86d"))
			doctor_say(doctor, verdict, cure, "%s (process %ld) has %s open", text, pid,
				   node);
	}
	globfree(&descriptors);
}

static void check_group(struct doctor *doctor, const char *group)
{
	const gid_t id = group_id(doctor, group);
	char cure[DOCTOR_TEXT_SIZE];

	snprintf(cure, sizeof(cure), "sudo usermod -aG %s $USER, and log in again", group);
	if (id == NO_GROUP)
		doctor_say(doctor, VERDICT_FAULT,
			   "install the kn86d package, or run systemd-sysusers",
			   "there is no group %s", group);
	else if (geteuid() != 0 && getegid() != id && !group_member(id))
		doctor_say(doctor, VERDICT_NOTE, cure, "this login is not in %s", group);
	else
		doctor_say(doctor, VERDICT_OK, NULL, "%s exists", group);
}

static void check_socket(struct doctor *doctor, const char *file, const char *group)
{
	const bool system = doctor_is_for_system(doctor);
	const char *make = system ? "systemctl restart kn86d-cartridge.socket kn86d-control.socket"
				  : START_PRIVATE_DAEMON;
	char path[PATH_MAX];
	const char *shown = doctor_path(doctor, path, "%s/%s", doctor->runtime_dir, file) +
			    strlen(doctor->root);
	struct stat status;

	if (stat(path, &status) < 0)
		doctor_say(doctor, VERDICT_FAULT, make, "%s: %s", shown, strerror(errno));
	else if (!S_ISSOCK(status.st_mode))
		doctor_say(doctor, VERDICT_FAULT, "remove it, and restart kn86d", "%s is no socket",
			   shown);
	else if (status.st_mode & S_IWOTH)
		doctor_say(doctor, VERDICT_FAULT, make, "%s is open to every user", shown);
	else if (system && !open_to_group(doctor, &status, group))
		doctor_say(doctor, VERDICT_FAULT, make, "the group %s cannot use %s", group, shown);
	else
		doctor_say(doctor, VERDICT_OK, NULL, "%s", shown);
}

void doctor_check_access(struct doctor *doctor)
{
	doctor->topic = "groups";
	if (!doctor_is_for_system(doctor))
		doctor_say(doctor, VERDICT_OK, NULL, "a private daemon needs none");
	else
		for (size_t i = 0; i < ARRAY_LENGTH(sockets); i++)
			check_group(doctor, sockets[i].group);
	doctor->topic = "sockets";
	for (size_t i = 0; i < ARRAY_LENGTH(sockets); i++)
		check_socket(doctor, sockets[i].file, sockets[i].group);
}
