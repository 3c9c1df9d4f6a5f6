/* Sends the leave-behind of firmware that exits with success, and has not disconnected. */
#ifndef KN86_FAREWELL_H
#define KN86_FAREWELL_H

struct kn86;

void farewell_arrange(struct kn86 *deck);
/* Harmless for a handle that has none arranged. */
void farewell_cancel(const struct kn86 *deck);

#endif
