#include "client/kn86ctl/doctor/examine.h"

#include <stdlib.h>

#include "client/kn86ctl/doctor/checks.h"

int doctor_examine(struct doctor *doctor)
{
	doctor_check_display(doctor);
	doctor_check_uart(doctor);
	doctor_check_access(doctor);
	doctor->topic = "daemon";
	if (doctor->denied)
		doctor_say(doctor, VERDICT_FAULT, "run the doctor with sudo", "%s",
			   doctor->unreachable);
	else if (*doctor->unreachable)
		doctor_say(doctor, VERDICT_FAULT,
			   doctor_is_for_system(doctor) ? "systemctl restart kn86d, and read "
							  "journalctl -u kn86d if that fails"
							: START_PRIVATE_DAEMON,
			   "%s", doctor->unreachable);
	else
		doctor_say(doctor, VERDICT_OK, NULL, "kn86d answers");
	return doctor->faults ? EXIT_FAILURE : EXIT_SUCCESS;
}
